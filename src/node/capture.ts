import { checkOptions, flag } from '../support/check';
import { shared } from '../support/shared';
import { captureConsole } from './capture-console';
import { captureUncaught } from './capture-errors';
import type { Undo } from './capture-hook';
import { captureStream } from './capture-stream';
import { captureWarnings } from './capture-warnings';

/** What `capture()` routes into reports. */
export interface CaptureOptions {
  /** `console.log()` and its siblings, tagged `console`. Default `true`. */
  console?: boolean;
  /** Process warnings, tagged `process`. Default `true`. */
  warnings?: boolean;
  /** Uncaught errors and unhandled rejections, tagged `uncaught`. They still end the program. Default `true`. */
  uncaught?: boolean;
  /** Each line written to `process.stdout`, as a NOTICE tagged `stdout`. Default `false`. */
  stdout?: boolean;
  /** Each line written to `process.stderr`, as a WARNING tagged `stderr`. Default `false`. */
  stderr?: boolean;
}

const OPTIONS = { console: flag, warnings: flag, uncaught: flag, stdout: flag, stderr: flag };
const DEFAULTS = { console: true, warnings: true, uncaught: true, stdout: false, stderr: false };

const STARTS: Record<keyof CaptureOptions, () => Undo> = {
  console: captureConsole,
  warnings: captureWarnings,
  uncaught: captureUncaught,
  stdout: () => captureStream('stdout', 'NOTICE'),
  stderr: () => captureStream('stderr', 'WARNING'),
};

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

export function startCapture(options: CaptureOptions): Undo {
  const wanted = checkOptions(options, OPTIONS, 'capture');
  const undos = (Object.keys(STARTS) as (keyof CaptureOptions)[])
    .filter((name) => wanted[name] ?? DEFAULTS[name])
    .map((name) => hook(name, STARTS[name]));
  return () => {
    for (const undo of undos.splice(0)) undo();
  };
}
