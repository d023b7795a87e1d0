import { currentState } from '../entry/async-state';
import { type Entry, ReportError } from '../entry/entry';
import { checkContext, isOptions, type ReportOptions } from '../entry/options';
import type { Origin } from '../entry/origin';
import { bitOf, checkReason, FATAL, type Reason, type ReasonName } from '../entry/reasons';
import type { Message } from '../message/message';
import type { AnyValues, ValuesFor } from '../message/placeholders';
import { refuse } from '../support/check';
import type { CaughtBy, Only } from './only';
import { assign, runScope, type ScopeOptions } from './scope';
import { isNeeded, send } from './send';
import { runTry, type TryOptions } from './try';
import type { Tried } from './try-result';
import { type StandardSchema, validate, type Validated } from './validate';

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
  /**
   * Follows the program's flow, for its developers.
   * @example
   * report.trace('cache miss for {key}', { key });
   */
  readonly trace: ReportMethod;
  /**
   * Something that should not happen, though the program can go on.
   * @example
   * report.assert('the queue has {length} items', { length: -1 });
   */
  readonly assert: ReportMethod;
  /**
   * Progress, for those who ask for it.
   * @example
   * report.info('read {count} rows', { count });
   */
  readonly info: ReportMethod;
  /**
   * Something that the user should know.
   * @example
   * report.notice('listening on port {port}', { port });
   */
  readonly notice: ReportMethod;
  /**
   * A NOTICE tagged `success`.
   * @example
   * report.success('your order has been placed');
   */
  readonly success: ReportMethod;
  /**
   * The program met a problem and worked around it.
   * @example
   * report.warning('the cache is down', error);
   */
  readonly warning: ReportMethod;
  /**
   * The user did something wrong, and the program goes on.
   * @example
   * report.mistake('the year {year} is left out', { year });
   */
  readonly mistake: ReportMethod;
  /**
   * The user did something wrong, and the work cannot go on. Throws.
   * @example
   * report.error('there is no CD {id}', { id }, { httpStatus: 404 });
   */
  readonly error: FatalMethod;
  /**
   * The system refused something, such as a file. Throws.
   * @example
   * report.fault('cannot read {file}', { file }, error);
   */
  readonly fault: FatalMethod;
  /**
   * The system is in trouble and the operator should act; the program goes on.
   * @example
   * report.alert('the disk is {percent}% full', { percent });
   */
  readonly alert: ReportMethod;
  /**
   * The system is in trouble and the program cannot go on. Throws.
   * @example
   * report.failure('cannot reach the database', error);
   */
  readonly failure: FatalMethod;
  /**
   * A bug. Throws.
   * @example
   * report.panic('unknown state {state}', { state });
   */
  readonly panic: FatalMethod;
  /**
   * Reports under a reason that is known only at run time. Throws if that, or `isFatal`, says so.
   * @example
   * report.log(isLastTry ? 'FAULT' : 'WARNING', 'cannot connect', error);
   */
  readonly log: <T extends string = never, M = never, V = never, O = never>(
    reason: ReasonName,
    ...args: Arguments<T, M, V, O, ReportOptions>
  ) => void;
  /**
   * Whether a dispatcher, an enclosing try block or a scope's listener would take this reason.
   * @example
   * if (report.needs('TRACE')) report.trace('state', takeSnapshot());
   */
  readonly needs: (reason: ReasonName) => boolean;
  /**
   * A reporter that adds `context` to each report.
   * @example
   * const db = report.child({ pool: 'main' });
   */
  readonly child: (context: AnyValues) => Reporter;
  /**
   * Runs `fn` with a context and a locale that follow its async work, and returns what it returns.
   * @example
   * await report.scope({ context: { job: 7 } }, () => runJob());
   */
  readonly scope: <T>(options: ScopeOptions, fn: () => T) => T;
  /**
   * Runs `fn`, collecting its reports and catching what it throws.
   * @example
   * const result = report.try(() => buy(id), { only: errors });
   * if (result.failed) console.log(result.died.code);
   */
  readonly try: <T, const Catches extends Only = Only>(
    fn: () => T,
    options?: TryOptions<Catches>,
  ) => Tried<T, CaughtBy<Catches>>;
  /**
   * Adds to the context of the innermost scope or request, for all its later reports. Outside any, it warns once.
   * @example
   * report.assign({ user: user.id });
   */
  readonly assign: (context: AnyValues) => void;
  /**
   * Checks `input` against a Standard Schema, and returns the schema's value, or a promise if the schema gives one.
   * Otherwise it reports each issue as a MISTAKE with its `field`, and throws an ERROR with the code `INVALID`.
   * @example
   * const order = report.validate(z.object({ count: z.number() }), body);
   */
  readonly validate: <S extends StandardSchema>(schema: S, input: unknown) => Validated<S>;
}

type Method = (this: Origin, message: unknown, values?: unknown, options?: unknown) => void;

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
    throw new ReportError(entry, report);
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
    if (isFatal) throw new ReportError(entry as Entry, log);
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
    assign,
    validate: validate.bind(origin),
    try: (fn: () => unknown, options?: TryOptions) => runTry(origin, fn, options),
  } as Reporter;
}
