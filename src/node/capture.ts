import { hub } from '../dispatch/hub';
import { currentState } from '../entry/async-state';
import type { Reason } from '../entry/reasons';
import type { Reporter } from '../report/reporter';
import { entryOfThrown } from '../report/thrown';
import { checkOptions, flag } from '../support/check';
import { shared } from '../support/shared';
import { read } from '../value/values';
import { watch, watchUncaught } from './uncaught';

/** What `capture()` routes into reports. Each is on unless switched off. */
export interface CaptureOptions {
  /** `console.log()` and its siblings, tagged `console`. */
  console?: boolean;
  /** Process warnings, tagged `process`. */
  warnings?: boolean;
  /** Uncaught errors and unhandled rejections. They still end the program. */
  uncaught?: boolean;
}

type Undo = () => void;

// The console's other methods (table, trace, assert, dir...) mostly print through these.
const CONSOLE_REASONS = {
  debug: 'TRACE',
  info: 'NOTICE',
  log: 'NOTICE',
  warn: 'WARNING',
  error: 'ERROR',
} as const satisfies Record<string, Reason>;

function captureConsole(report: Reporter): Undo {
  const { format } = require('node:util') as typeof import('node:util');
  let isOn = true;
  const undos = (Object.keys(CONSOLE_REASONS) as (keyof typeof CONSOLE_REASONS)[]).map((name) => {
    const original = console[name];
    const routed = (...args: unknown[]): void => {
      // What a back-end prints is output already; as a report it would come round again.
      if (!isOn || hub.writing > 0 || currentState().muted) original.apply(console, args);
      else report.log(CONSOLE_REASONS[name], format(...args), undefined, { tags: 'console', isFatal: false });
    };
    console[name] = routed;
    return () => {
      if (console[name] === routed) console[name] = original;
    };
  });
  return () => {
    isOn = false;
    for (const undo of undos) undo();
  };
}

function captureWarnings(report: Reporter): Undo {
  // Node prints warnings from a listener of its own, which would show each of them a second time.
  const printers = process.listeners('warning').filter((listener) => listener.name === 'onWarning');
  const listener = (warning: Error): void => {
    const values = {
      name: warning.name,
      text: warning.message,
      code: read(warning, 'code'),
      detail: read(warning, 'detail'),
    };
    report.warning('{name}: {text}', values, { tags: 'process' });
  };
  for (const printer of printers) process.off('warning', printer);
  process.on('warning', listener);
  return () => {
    process.off('warning', listener);
    for (const printer of printers) process.on('warning', printer);
  };
}

function captureUncaught(): Undo {
  watch.convert = (thrown) => entryOfThrown(thrown, currentState());
  watchUncaught();
  return () => {
    watch.convert = undefined;
  };
}

const active = shared('captures', () => new Map<string, { users: number; undo: Undo }>());

/** Each source is hooked once however many callers want it, and released with the last of them. */
function hook(name: string, start: () => Undo): Undo {
  const state = active.get(name) ?? { users: 0, undo: start() };
  active.set(name, state);
  state.users++;
  return () => {
    if (--state.users > 0) return;
    active.delete(name);
    state.undo();
  };
}

export function startCapture(report: Reporter, options: CaptureOptions): Undo {
  const wanted = checkOptions(options, { console: flag, warnings: flag, uncaught: flag }, 'capture');
  const starts = { console: captureConsole, warnings: captureWarnings, uncaught: captureUncaught };
  const undos = (Object.keys(starts) as (keyof typeof starts)[])
    .filter((name) => wanted[name] !== false)
    .map((name) => hook(name, () => starts[name](report)));
  return () => {
    for (const undo of undos.splice(0)) undo();
  };
}
