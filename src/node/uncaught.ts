import { deliver, gateOf, hub } from '../dispatch/hub';
import { lastResort } from '../dispatch/last-resort';
import type { Entry } from '../entry/entry';
import { ReportError } from '../entry/report-error';
import { shared } from '../support/shared';
import { isError, read } from '../value/values';

interface Watch {
  isOn: boolean;
  isEnding: boolean;
  /** Set by `capture()`: makes a report of any other uncaught error. */
  convert: ((thrown: unknown) => Entry) | undefined;
}

export const watch = shared<Watch>('uncaught', () => ({ isOn: false, isEnding: false, convert: undefined }));

function exitCode(entry: Entry): number {
  const errno = entry.errno ?? (isError(entry.cause) ? read(entry.cause, 'errno') : undefined);
  const code = Number.isInteger(errno) ? Math.abs(errno as number) : 0;
  return code >= 1 && code <= 255 ? code : 1;
}

function end(code: number): void {
  if (![...hub.outlets, ...hub.closing.keys()].some((dispatcher) => dispatcher.isBusy)) process.exit(code);
  // A socket or an appender needs more turns of the event loop, and only a handler keeps those coming.
  watch.isEnding = true;
  process.exitCode = code;
  process.on('uncaughtException', (error) => {
    if (!(error instanceof ReportError) && !watch.convert)
      lastResort(`while ending: ${String(error?.stack ?? error)}`);
  });
  const settled = [...hub.closing.values(), ...hub.outlets.map((dispatcher) => dispatcher.finish())];
  void Promise.all(settled).then(() => process.exit(code));
}

function onUncaught(error: unknown): void {
  const entry = error instanceof ReportError ? error.entry : watch.convert?.(error);
  if (!entry) return;
  // It has been dispatched already, unless it was thrown in a try block that did not get to catch it.
  deliver(entry, gateOf(entry.domain), undefined);
  if (watch.isEnding) return;
  if (process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
  // A worker's uncaught error belongs to its parent, as an 'error' event.
  if (!(require('node:worker_threads') as typeof import('node:worker_threads')).isMainThread) return;
  if (!entry.trail?.wasWritten) lastResort(entry);
  end(exitCode(entry));
}

/** From the first fatal report on, an uncaught ReportError ends the program cleanly. */
export function watchUncaught(): void {
  if (watch.isOn) return;
  watch.isOn = true;
  process.on('uncaughtExceptionMonitor', onUncaught);
}
