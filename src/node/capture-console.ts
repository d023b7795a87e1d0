import nodeConsole = require('node:console');
import { Writable } from 'node:stream';
import { lazy } from '../support/lazy';
import { messageOfCall, PRINTERS } from './capture-console-text';
import { isOwnOutput, reportCaptured, type Undo } from './capture-hook';

type Method = (...args: unknown[]) => void;

const methods = console as unknown as Record<string, Method>;
const inspector = lazy((): typeof import('node:inspector') => require('node:inspector'));

/** Whether anything but the terminal gets the calls of `method`: an error tracker's patch, or a debugger. */
function hasListener(name: string, method: Method): boolean {
  // A test runner's console prints by means of its own, which cannot be silenced.
  if (console !== nodeConsole) return false;
  const isNodes = method.name === name && String(method).includes('[native code]');
  return !isNodes || (process.features.inspector && inspector().url() !== undefined);
}

/** Calls `print` while Node's console writes nothing, but for what a back-end may print meanwhile. */
function silently(print: () => void): void {
  const streams = console as unknown as Record<'_stdout' | '_stderr', Writable>;
  const { _stdout, _stderr } = streams;
  const gate = (stream: Writable): Writable =>
    new Writable({
      write(chunk, _, done): void {
        if (isOwnOutput()) stream.write(chunk);
        done();
      },
    });
  Object.assign(streams, { _stdout: gate(_stdout), _stderr: gate(_stderr) });
  try {
    print();
  } finally {
    Object.assign(streams, { _stdout, _stderr });
  }
}

/** Node prints process warnings with `console.error`. Whether those are captured is another option. */
function isNodesWarning(args: readonly unknown[]): boolean {
  return args.length === 1 && typeof args[0] === 'string' && args[0].startsWith(`(node:${process.pid}) `);
}

/** A patch that came later stays, and so does ours beneath it. */
function replace(name: string, wrap: (original: Method) => Method): Undo {
  const original = methods[name];
  if (!original) return () => undefined;
  const ours = (methods[name] = wrap(original));
  return () => {
    if (methods[name] === ours) methods[name] = original;
  };
}

export function captureConsole(): Undo {
  let isOn = true;
  let indent = '';
  /** Node's own `table` and `trace` print through `log` and `error`, which must not report them again. */
  let isRepeating = false;

  function tellListener(name: string, original: Method, args: unknown[]): void {
    isRepeating = name === 'table' || name === 'trace';
    try {
      silently(() => original.apply(console, args));
    } finally {
      isRepeating = false;
    }
  }

  const printers = Object.entries(PRINTERS).map(([name, [reason, printer]]) =>
    replace(name, (original) => {
      return function routed(...args): void {
        if (!isOn || isRepeating || isOwnOutput() || isNodesWarning(args))
          return original.apply(console, args);
        reportCaptured(reason, 'console', () => messageOfCall(printer(routed), args, indent));
        if (hasListener(name, original)) tellListener(name, original, args);
      };
    }),
  );
  const groups = ['group', 'groupCollapsed', 'groupEnd'].map((name) =>
    replace(name, (original) => (...args) => {
      original.apply(console, args);
      indent = name === 'groupEnd' ? indent.slice(2) : `${indent}  `;
    }),
  );
  return () => {
    isOn = false;
    for (const undo of [...printers, ...groups]) undo();
  };
}
