// The one logger behind createLogger() and reasonlog/pino: its level, its children and its other members.
import { announce } from '../dispatch/announce';
import { registry } from '../dispatch/registry';
import { currentState } from '../entry/async-state';
import { bitOf } from '../entry/reasons';
import { isNeeded } from '../report/send';
import { callable, refuse } from '../support/check';
import { isFirst } from '../support/once';
import { trouble } from '../support/trouble';
import { bind, boundValues, formattedBindings } from './bindings';
import {
  checkCustomLevels,
  checkLevel,
  levelOf,
  type Levels,
  levelsWith,
  reasonOf,
  STANDARD_LEVELS,
  thresholdOf,
} from './levels';
import { addMethods, methodOf } from './methods';
import { answeringPinoHttp } from './pino-http';
import { HAS_DESTINATION } from './returned';
import { type Shaping, shapingOf } from './shaping';
import { type Family, STATE, type State, thresholdIn } from './state';
import type { ChildOptions, Logger, LogMethod, Serializers } from './types';

/** Fastify and hapi-pino read a logger's serializers by this key, and hapi-pino adds its own. */
export const PINO_SERIALIZERS = Symbol.for('pino.serializers');

/** Runs `work`, which may throw, as for an unknown level. A logger of `pino()` throws that on; any other causes an alert. */
function throwingAsPino({ shaping }: State, what: string, work: () => void): void {
  if (shaping.actsAsPino) return work();
  try {
    work();
  } catch (error) {
    trouble(what, error);
  }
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
  if (customLevels) throwingAsPino(state, "adding a logger's levels", () => addLevels(child, customLevels));
  // In pino, a child that is given the level which it has anyway goes on following its parent.
  if (level && !(state.shaping.actsAsPino && level === parent.level)) child.level = level;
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
    throwingAsPino(state, "setting a logger's level", () => {
      const before = [this.level, this.levelVal];
      state.threshold = thresholdOf(state.family.domain, checkLevel(level, state.levels, 'logger.level'));
      if (state.shaping.actsAsPino) this.emit?.('level-change', this.level, this.levelVal, ...before, this);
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
    const { actsAsPino } = parent.shaping;
    if (!bindings && actsAsPino) refuse('logger.child: the bindings', bindings, 'an object');
    // In pino, a child also inherits whatever the application has put on its parent.
    const prototype = actsAsPino ? this : (Object.getPrototypeOf(this) as object);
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
    if (actsAsPino) this.onChild?.(child);
    return child;
  }

  bindings(): Record<string, unknown> {
    return boundValues(this[STATE]);
  }

  setBindings(bindings: object): void {
    bind(this[STATE], formattedBindings(this[STATE], bindings));
  }

  flush(done?: (error?: Error) => void): void {
    const {
      family: { output },
      shaping,
    } = this[STATE];
    if (done != null && shaping.actsAsPino) callable()(done, 'logger.flush');
    const end = typeof done === 'function' ? done : (): void => undefined;
    const stream = output?.streamOf(this);
    if (stream === undefined) void registry.flush().then(() => end());
    else if (stream.flush) stream.flush(end);
    else end();
  }
}

interface Root {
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
