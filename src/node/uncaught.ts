import { reportHeldBack } from '../dispatch/held-back';
import { hub } from '../dispatch/hub';
import { lastResort, lastResortIfLost } from '../dispatch/last-resort';
import { liveDispatchers } from '../dispatch/swap';
import { deliver } from '../entry/deliver';
import { type Entry, ReportError } from '../entry/entry';
import { gateOf } from '../entry/gates';
import { isExiting } from '../support/exit';
import { lazy } from '../support/lazy';
import { shared } from '../support/shared';
import { isError, read } from '../value/values';
import { flagValues } from './flags';

interface Watch {
  isOn: boolean;
  isEnding: boolean;
  /** Set by `capture()`: makes a report of any other uncaught error. */
  convert: ((thrown: unknown) => Entry) | undefined;
}

export const watch = shared<Watch>('uncaught', () => ({ isOn: false, isEnding: false, convert: undefined }));

const threads = lazy((): typeof import('node:worker_threads') => require('node:worker_threads'));
const os = lazy((): typeof import('node:os') => require('node:os'));
const util = lazy((): typeof import('node:util') => require('node:util'));

/** Node's `errno` is the system's number with a minus sign, except on Windows, where ENOENT is -4058 and not -2. */
function systemNumber(errno: number): number {
  const name = util().getSystemErrorMap().get(errno)?.[0];
  return (os().constants.errno as Record<string, number>)[name ?? ''] ?? Math.abs(errno);
}

function exitCode(entry: Entry): number {
  const errno = entry.errno ?? (isError(entry.cause) ? read(entry.cause, 'errno') : undefined);
  if (!Number.isInteger(errno)) return 1;
  const size = Math.abs(errno as number);
  const code = size > 255 ? systemNumber(errno as number) : size;
  return code >= 1 && code <= 255 ? code : 1;
}

/** An uncaught error ends the program even if an `exit` listener throws, or `process.exit` was replaced. */
function exit(code: number): void {
  try {
    process.exit(code);
  } finally {
    (process as unknown as { reallyExit(code: number): void }).reallyExit(code);
  }
}

function end(code: number): void {
  const live = liveDispatchers();
  if (!live.some((dispatcher) => dispatcher.isBusy) || isExiting()) return exit(code);
  // A socket or an appender needs more turns of the event loop, and only a handler keeps those coming.
  watch.isEnding = true;
  process.on('uncaughtException', (error) => {
    if (!(error instanceof ReportError) && !watch.convert)
      lastResort(`while ending: ${String(error?.stack ?? error)}`);
  });
  // The program's other work goes on meanwhile, and must not turn the failure into a success.
  process.exitCode = code;
  process.prependListener('exit', () => void (process.exitCode = code));
  const settled = live.map((dispatcher) => hub.closing.get(dispatcher) ?? dispatcher.finish());
  void Promise.all(settled).then(() => exit(code));
}

/** What `--report-uncaught-exception` asks for. Node writes it only when it ends the program itself. */
function writeDiagnosticReport(error: unknown): void {
  if (process.report?.reportOnUncaughtException)
    process.report.writeReport(isError(error) ? error : undefined);
}

let cancelEnd: (() => void) | undefined;

/** Ends the program from a handler: Node calls those after all monitors, which may still add their own. */
function endAfterMonitors(error: unknown, entry: Entry): void {
  const handler = (): void => {
    const isHandled = process.listenerCount('uncaughtException') > handlers;
    cancelEnd?.();
    if (isHandled) return;
    lastResortIfLost(entry);
    writeDiagnosticReport(error);
    end(exitCode(entry));
  };
  // node:domain adds a listener of its own beside the first.
  const handlers = process.on('uncaughtException', handler).listenerCount('uncaughtException');
  cancelEnd = () => void process.off('uncaughtException', handler);
}

function onUncaught(error: unknown): void {
  cancelEnd?.();
  reportHeldBack();
  const entry = error instanceof ReportError ? error.entry : watch.convert?.(error);
  if (!entry) return;
  // It has been dispatched already, unless it was made with `new`, or a try block did not get to catch it.
  deliver(entry, gateOf(entry.domain), undefined);
  if (watch.isEnding) return;
  if (process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
  // A worker's uncaught error belongs to its parent, as an 'error' event.
  if (!threads().isMainThread) return;
  if (flagValues('--trace-uncaught').length === 0) return endAfterMonitors(error, entry);
  // Only Node can say where a value was thrown, and does so as it ends the program.
  process.prependOnceListener('exit', () => void (process.exitCode = exitCode(entry)));
}

/** From the first fatal report on, an uncaught ReportError ends the program cleanly. */
export function watchUncaught(): void {
  if (watch.isOn) return;
  watch.isOn = true;
  process.on('uncaughtExceptionMonitor', onUncaught);
}
