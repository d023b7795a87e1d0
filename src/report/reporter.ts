import { currentState, isInBlock } from '../entry/async-state';
import type { Entry } from '../entry/entry';
import { limitFrames } from '../entry/locations';
import type { ReportOptions } from '../entry/options';
import { checkContext, isOptions } from '../entry/options';
import { bitOf, checkReason, FATAL, type Reason, type ReasonName } from '../entry/reasons';
import { ReportError } from '../entry/report-error';
import type { Message } from '../message/message';
import type { AnyValues, ValuesFor } from '../message/placeholders';
import { refuse } from '../support/check';
import { type Origin } from './compose';
import { runScope, type ScopeOptions } from './scope';
import { isNeeded, send } from './send';
import { runTry, type TryOptions } from './try';
import type { Tried } from './try-result';

/** Admits `unknown`, so that what a `catch` clause got can be passed on without a cast. */
type Caught<T> = unknown extends T ? T : never;

type Arguments<T, M, V, O, Options> = [
  message: T | Message | Error | Caught<M>,
  values?: ValuesFor<T, V> | Error | Caught<V>,
  options?: Options | Error | Caught<O>,
];

/**
 * A string without values is literal text; with values it is a template. An Error, or whatever a
 * `catch` clause got, in place of `values` or `options` is the cause.
 */
export type ReportMethod = <T extends string = never, M = never, V = never, O = never>(
  ...args: Arguments<T, M, V, O, Omit<ReportOptions, 'isFatal'>>
) => void;

/** Like the others, but it throws. The compiler narrows only after a `never` that is written out. */
export type FatalMethod = <T extends string = never, M = never, V = never, O = never>(
  ...args: Arguments<T, M, V, O, Omit<ReportOptions, 'isFatal'>>
) => never;

/** Says why something is reported. Every method works detached. */
export interface Reporter {
  /** Follows the program's flow, for its developers. */
  readonly trace: ReportMethod;
  /** Something that should not happen, though the program can go on. */
  readonly assert: ReportMethod;
  /** Progress, for those who ask for it. */
  readonly info: ReportMethod;
  /** Something that the user should know. */
  readonly notice: ReportMethod;
  /** A NOTICE tagged `success`. */
  readonly success: ReportMethod;
  /** The program met a problem and worked around it. */
  readonly warning: ReportMethod;
  /** The user did something wrong, and the program goes on. */
  readonly mistake: ReportMethod;
  /** The user did something wrong, and the work cannot go on. Throws. */
  readonly error: FatalMethod;
  /** The system refused something, such as a file. Throws. */
  readonly fault: FatalMethod;
  /** The system is in trouble and the operator should act; the program goes on. */
  readonly alert: ReportMethod;
  /** The system is in trouble and the program cannot go on. Throws. */
  readonly failure: FatalMethod;
  /** A bug. Throws. */
  readonly panic: FatalMethod;
  /** Reports under a reason that is known only at run time. Throws if that, or `isFatal`, says so. */
  readonly log: <T extends string = never, M = never, V = never, O = never>(
    reason: ReasonName,
    ...args: Arguments<T, M, V, O, ReportOptions>
  ) => void;
  /** Whether a dispatcher, an enclosing try block or a scope's listener would take this reason. */
  readonly needs: (reason: ReasonName) => boolean;
  /** A reporter that adds `context` to each report. */
  readonly child: (context: AnyValues) => Reporter;
  /** Runs `fn` with a context and a locale that follow its async work, and returns what it returns. */
  readonly scope: <T>(options: ScopeOptions, fn: () => T) => T;
  /** Runs `fn`, collecting its reports and catching what it throws. */
  readonly try: <T>(fn: () => T, options?: TryOptions) => Tried<T>;
}

type Method = (this: Origin, message: unknown, values?: unknown, options?: unknown) => void;

/** This method's own frame, its caller and the one above that. */
const FRAMES_IN_BLOCK = 3;

function fatalityIn(options: unknown): boolean | undefined {
  if (!isOptions(options) || !Object.hasOwn(options, 'isFatal') || options.isFatal === undefined)
    return undefined;
  return typeof options.isFatal === 'boolean'
    ? options.isFatal
    : refuse('isFatal', options.isFatal, 'true or false');
}

/** A method's fatality is part of its type, so only `log()` lets an option change it. */
function checkFatality(options: unknown, isFatal: boolean): void {
  if ((fatalityIn(options) ?? isFatal) !== isFatal)
    refuse('isFatal', !isFatal, 'report.log() to change fatality');
}

function plainMethod(reason: Reason, tags?: readonly string[]): Method {
  const bit = bitOf(reason);
  return function report(message, values, options): void {
    if ((this.gate.open & bit) === 0) return;
    if (options !== undefined) checkFatality(options, false);
    send(this, reason, bit, false, report, message, values, options, tags);
  };
}

function fatalMethod(reason: Reason): Method {
  const bit = bitOf(reason);
  return function report(message, values, options): never {
    checkFatality(options, true);
    const entry = send(this, reason, bit, true, report, message, values, options) as Entry;
    const { stackTraceLimit } = Error;
    // Frames are most of what a throw costs, and a block that is about to catch it goes by the entry.
    if (isInBlock(currentState())) limitFrames(Math.min(stackTraceLimit, FRAMES_IN_BLOCK));
    const error = new ReportError(entry);
    limitFrames(stackTraceLimit);
    throw error;
  };
}

const trace = plainMethod('TRACE');
const assert = plainMethod('ASSERT');
const info = plainMethod('INFO');
const notice = plainMethod('NOTICE');
const success = plainMethod('NOTICE', ['success']);
const warning = plainMethod('WARNING');
const mistake = plainMethod('MISTAKE');
const error = fatalMethod('ERROR');
const fault = fatalMethod('FAULT');
const alert = plainMethod('ALERT');
const failure = fatalMethod('FAILURE');
const panic = fatalMethod('PANIC');

/** A child may be made for each request, and binding is the cheapest way to methods that work detached. */
export function createReporter(origin: Origin): Reporter {
  function log(name: unknown, message: unknown, values?: unknown, options?: unknown): void {
    const reason = checkReason(name, 'report.log');
    const bit = bitOf(reason);
    const isFatal = fatalityIn(options) ?? (bit & FATAL) !== 0;
    const entry = send(origin, reason, bit, isFatal, log, message, values, options);
    if (isFatal) throw new ReportError(entry as Entry);
  }

  const { gate, domain } = origin;
  return {
    trace: trace.bind(origin),
    assert: assert.bind(origin),
    info: info.bind(origin),
    notice: notice.bind(origin),
    success: success.bind(origin),
    warning: warning.bind(origin),
    mistake: mistake.bind(origin),
    error: error.bind(origin),
    fault: fault.bind(origin),
    alert: alert.bind(origin),
    failure: failure.bind(origin),
    panic: panic.bind(origin),
    log,
    needs: (reason) => isNeeded(gate, currentState(), bitOf(checkReason(reason, 'report.needs'))),
    child: (context) =>
      createReporter({ gate, domain, context: origin.context.merge(checkContext(context, 'report.child')) }),
    scope: runScope,
    try: (fn: () => unknown, options?: TryOptions) => runTry(origin, fn, options),
  } as Reporter;
}
