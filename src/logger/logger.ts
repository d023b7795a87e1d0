// The one logger behind createLogger() and reasonlog/pino: its methods, its level and its children.
import { announce } from '../dispatch/announce';
import { isFirst } from '../support/once';
import { registry } from '../dispatch/registry';
import { currentState } from '../entry/async-state';
import { bitOf } from '../entry/reasons';
import { isNeeded } from '../report/send';
import { callable, type Check, record, refuse } from '../support/check';
import { trouble } from '../support/trouble';
import { Context, NO_CONTEXT } from '../value/context';
import { membersOf } from '../value/members';
import { copyOf, isObject, type Values } from '../value/values';
import { pinoCall, type ReadCall } from './call';
import {
  checkLevel,
  levelOf,
  type Levels,
  levelsWith,
  reasonOf,
  STANDARD_LEVELS,
  thresholdOf,
} from './levels';
import { boundValues, logLine } from './line';
import { answeringPinoHttp } from './pino-http';
import { logReport } from './report';
import { HAS_DESTINATION } from './returned';
import { serialized } from './serializers';
import { type Shaping, shapingOf } from './shaping';
import { type Family, type Method, STATE, type State, thresholdIn } from './state';
import { joinWords } from './text';
import type { ChildOptions, Logger, LogMethod, Serializers } from './types';

/** Fastify and hapi-pino read a logger's serializers by this key, and hapi-pino adds its own. */
export const PINO_SERIALIZERS = Symbol.for('pino.serializers');

/** pino leaves these out of the bindings: its older versions took them for options. */
const NO_BINDINGS = ['level', 'serializers', 'formatters', 'customLevels'];

export function bind(state: State, bindings: unknown): void {
  if (!isObject(bindings)) return;
  const { output } = state.family;
  const { serializers, secrets } = state.shaping;
  if (output) {
    let added = serialized(bindings as Values, serializers);
    for (const key of NO_BINDINGS) if (Object.hasOwn(added, key)) added = { ...added, [key]: undefined };
    state.bound = output.bind(state.bound, added, secrets);
    state.context = undefined;
    return;
  }
  const added = serialized(membersOf(bindings), serializers) as Record<string, unknown>;
  let isEmpty = true;
  for (const key in added) {
    if (added[key] === undefined || typeof added[key] === 'function') delete added[key];
    else isEmpty = false;
  }
  if (!isEmpty) state.context = (state.context ?? NO_CONTEXT).merge(new Context(added));
}

/** Runs what may meet a mistake in the program's text, such as an unknown level. */
function checked({ family }: State, what: string, work: () => void): void {
  if (family.throwsMistakes) return work();
  try {
    work();
  } catch (error) {
    trouble(what, error);
  }
}

/**
 * The method for a level. Children inherit it. Called without its logger, as in `promise.catch(logger.error)`, it
 * speaks for `owner`.
 */
export function methodOf(
  owner: BaseLogger,
  name: string,
  value: number,
  read: ReadCall = pinoCall,
): LogMethod {
  const { family, levels } = owner[STATE];
  const { output, aroundCall } = family;
  const reason = reasonOf(value);
  const method: Method = { name, value, reason, bit: bitOf(reason), boundary: log };
  // A custom level with a standard name moves the method's threshold, and not the number in its lines.
  const rank = levels.values[name] ?? value;
  const loggerOf = (self: BaseLogger | undefined): BaseLogger =>
    self?.[STATE]?.family === family ? self : owner;

  function emit(logger: BaseLogger, args: readonly unknown[]): void {
    try {
      if (output === undefined) return logReport(logger[STATE], method, read, args);
      logLine(logger, logger[STATE], output, method, read === pinoCall ? args : asPinoArguments(read, args));
      if (name === 'fatal') output.stream.flushSync?.();
    } catch (error) {
      trouble("a logger's call", error);
    }
  }

  function afterHook(this: BaseLogger | undefined, ...args: unknown[]): void {
    emit(loggerOf(this), args);
  }

  function log(this: BaseLogger | undefined, ...args: unknown[]): void {
    const logger = loggerOf(this);
    const threshold = thresholdIn(logger[STATE]);
    if (rank < threshold.value || (output === undefined && (threshold.gate.open & method.bit) === 0)) return;
    if (aroundCall) aroundCall.call(logger, args, afterHook, value);
    else emit(logger, args);
  }
  return log;
}

/** For a method whose arguments are not pino's, such as `log()`. */
function asPinoArguments(read: ReadCall, args: readonly unknown[]): unknown[] {
  const { values, words } = read(args);
  return words.length > 0 ? [values, joinWords(words)] : [values];
}

export const checkCustomLevels: Check<Record<string, number>> = (value, where) => {
  const levels = record(value, where);
  for (const [name, number] of Object.entries(levels))
    if (typeof number !== 'number' || Number.isNaN(number)) refuse(`${where}.${name}`, number, 'a number');
  return levels as Record<string, number>;
};

/** Gives a logger methods that its children inherit. They are its own members too, so that `{ ...logger }` has them. */
export function addMethods(logger: BaseLogger, methods: Record<string, LogMethod>): void {
  const inherited = Object.create(Object.getPrototypeOf(logger) as object) as object;
  Object.setPrototypeOf(logger, Object.assign(inherited, methods));
  Object.assign(logger, methods);
}

function addLevels(child: BaseLogger, given: unknown): void {
  const state = child[STATE];
  const where = 'logger.child.customLevels';
  const added = Object.entries(checkCustomLevels(given, where));
  for (const [name, value] of added) {
    if (name in state.levels.values) refuse(where, name, 'a name that no level has yet');
    if (value in state.levels.labels) refuse(`${where}.${name}`, value, 'a number that no level has yet');
  }
  state.levels = levelsWith(Object.fromEntries(added), state.levels.values);
  addMethods(child, Object.fromEntries(added.map(([name, value]) => [name, methodOf(child, name, value)])));
}

/** Frameworks pass all their own options along, so unknown ones are not refused. */
function configure(child: BaseLogger, parent: BaseLogger, options: ChildOptions): void {
  const state = child[STATE];
  const { level, customLevels, formatters } = options;
  state.shaping = shapingOf(state.shaping, options, 'logger.child');
  if (formatters?.bindings)
    state.formatBindings = callable<State['formatBindings']>()(
      formatters.bindings,
      'logger.child.formatters.bindings',
    );
  if (formatters?.level && !state.family.output && isFirst('formatters.level'))
    announce('WARNING', 'logger.child: formatters.level has no effect; use the dispatcher option "format"');
  if (customLevels) checked(state, "adding a logger's levels", () => addLevels(child, customLevels));
  // In pino, a child that is given the level which it has anyway goes on following its parent.
  if (level && !(state.shaping.isPinos && level === parent.level)) child.level = level;
}

export class BaseLogger implements Logger {
  declare trace: LogMethod;
  declare debug: LogMethod;
  declare info: LogMethod;
  declare warn: LogMethod;
  declare error: LogMethod;
  declare fatal: LogMethod;
  declare log: LogMethod;
  declare [STATE]: State;
  /** These two are there in reasonlog/pino. */
  declare onChild?: (child: Logger) => void;
  declare emit?: (event: string, ...args: unknown[]) => boolean;

  get level(): string {
    return this.levels.labels[this.levelVal] as string;
  }

  set level(level: string) {
    const state = this[STATE];
    checked(state, "setting a logger's level", () => {
      const before = [this.level, this.levelVal];
      state.threshold = thresholdOf(state.family.domain, checkLevel(level, state.levels, 'logger.level'));
      if (state.shaping.isPinos) this.emit?.('level-change', this.level, this.levelVal, ...before, this);
    });
  }

  get levelVal(): number {
    return levelOf(thresholdIn(this[STATE]));
  }

  get levels(): Levels {
    return this[STATE].levels;
  }

  /** Fastify lets these win over its own. */
  get serializers(): Serializers {
    return Object.fromEntries(this[STATE].shaping.serializers);
  }

  get [PINO_SERIALIZERS](): Serializers {
    return this.serializers;
  }

  set [PINO_SERIALIZERS](serializers: Serializers) {
    this[STATE].shaping = shapingOf(this[STATE].shaping, { serializers }, 'logger');
  }

  get [HAS_DESTINATION](): boolean {
    return this[STATE].family.output !== undefined;
  }

  get msgPrefix(): string | undefined {
    return this[STATE].shaping.prefix || undefined;
  }

  silent(): void {}

  isLevelEnabled(level: string): boolean {
    const state = this[STATE];
    const value = Object.hasOwn(state.levels.values, level) ? state.levels.values[level] : undefined;
    const { gate, value: lowest } = thresholdIn(state);
    if (value === undefined || value < lowest) return false;
    if (state.family.output) return true;
    return value !== Infinity && isNeeded(gate, currentState(), bitOf(reasonOf(value)));
  }

  child(bindings: object, options?: ChildOptions): Logger {
    const parent = this[STATE];
    if (!bindings && parent.family.throwsMistakes)
      refuse('logger.child: the bindings', bindings, 'an object');
    // In pino, a child also inherits whatever the application has put on its parent.
    const { isPinos } = parent.shaping;
    const prototype = isPinos ? this : (Object.getPrototypeOf(this) as object);
    const isForPinoHttp = options && 'customProps' in options;
    const child = Object.create(isForPinoHttp ? answeringPinoHttp(prototype) : prototype) as BaseLogger;
    const { family, levels, shaping, context, bound } = parent;
    child[STATE] = {
      family,
      parent,
      levels,
      shaping,
      threshold: undefined,
      context,
      bound,
      formatBindings: undefined,
    };
    if (options) configure(child, this, options);
    child.setBindings(bindings);
    if (isPinos) this.onChild?.(child);
    return child;
  }

  bindings(): Record<string, unknown> {
    const state = this[STATE];
    return state.family.output ? boundValues(state) : copyOf((state.context ?? NO_CONTEXT).values);
  }

  setBindings(bindings: object): void {
    const state = this[STATE];
    bind(state, state.formatBindings ? state.formatBindings(bindings) : bindings);
  }

  flush(done?: (error?: Error) => void): void {
    const { output, throwsMistakes } = this[STATE].family;
    if (done != null && throwsMistakes) callable()(done, 'logger.flush');
    const end = typeof done === 'function' ? done : (): void => undefined;
    if (output === undefined) void registry.flush().then(() => end());
    else if (output.stream.flush) output.stream.flush(end);
    else end();
  }
}

export interface Root {
  readonly family: Family;
  readonly levels: Levels;
  /** Without one the dispatchers decide. */
  readonly level: number | undefined;
  readonly shaping: Shaping;
}

/** A logger without a parent, and without bindings yet. It has a method for each of `methods`, by name and number. */
export function rootLogger(
  root: Root,
  methods = STANDARD_LEVELS.values,
  prototype: object = BaseLogger.prototype,
): BaseLogger {
  const { family, levels, level, shaping } = root;
  const logger = Object.create(prototype) as BaseLogger;
  const threshold = thresholdOf(family.domain, level);
  logger[STATE] = {
    family,
    parent: undefined,
    levels,
    shaping,
    threshold,
    context: undefined,
    bound: undefined,
    formatBindings: undefined,
  };
  const made = Object.entries(methods).map(([name, value]) => [name, methodOf(logger, name, value)] as const);
  addMethods(logger, Object.fromEntries(made));
  return logger;
}
