import { registry } from '../dispatch/registry';
import { currentState } from '../entry/async-state';
import type { Boundary } from '../entry/locations';
import { bitOf, type ReasonSet, type Reason } from '../entry/reasons';
import { textSources } from '../message/ambient';
import type { Origin } from '../report/compose';
import { textdomain } from '../report/domain';
import { isNeeded, sendQuietly } from '../report/send';
import { lazy } from '../support/lazy';
import { hasBrand } from '../support/shared';
import { trouble } from '../support/trouble';
import { Context, NO_CONTEXT } from '../value/context';
import { membersOf } from '../value/members';
import { Redaction } from '../value/redaction';
import { isObject } from '../value/values';
import { type Call, consoleCall, pinoCall, reportOf, serialize } from './call';
import {
  checkLevel,
  type Level,
  LEVEL_TABLE,
  levelOf,
  NAMES,
  REASON_OF,
  type Threshold,
  thresholdOf,
} from './levels';
import { rootOf } from './options';
import { answeringPinoHttp } from './pino-http';
import { ON_RETURN } from './returned';
import { PLAIN, type Shaping, shapingOf } from './shaping';
import type { ChildOptions, Logger, LoggerOptions, LogMethod, Serializers } from './types';

/** Under a symbol and not private, so that a logger still works behind a framework's proxy. */
const STATE = Symbol('state');
/** hapi-pino reads a logger's serializers by this key, and adds its own. */
const PINO_SERIALIZERS = Symbol.for('pino.serializers');

interface State {
  readonly domain: Origin['domain'];
  readonly parent: State | undefined;
  shaping: Shaping;
  context: Context;
  /** Without one it follows its parent, also when that one's level changes. */
  threshold: Threshold | undefined;
}

/** Makes a call of the arguments of a method. */
export type ReadCall = (args: readonly unknown[]) => Call;

function rootState(name: string | undefined, level: Threshold['level'], shaping: Shaping): State {
  const domain = textdomain(name).name;
  const source = textSources.get(domain) as Origin['domain'];
  return {
    domain: source,
    parent: undefined,
    shaping,
    context: NO_CONTEXT,
    threshold: thresholdOf(domain, level),
  };
}

function thresholdIn(state: State): Threshold {
  while (state.threshold === undefined) state = state.parent as State;
  return state.threshold;
}

function bind(state: State, bindings: unknown): void {
  if (!isObject(bindings)) return;
  const added = serialize(membersOf(bindings), state.shaping);
  let isEmpty = true;
  for (const key in added) {
    if (added[key] === undefined) delete added[key];
    else isEmpty = false;
  }
  if (!isEmpty) state.context = state.context.merge(new Context(added));
}

function send(
  state: State,
  reason: Reason,
  bit: ReasonSet,
  boundary: Boundary,
  read: ReadCall,
  args: readonly unknown[],
): void {
  const { gate } = thresholdIn(state);
  if ((gate.needs & bit) === 0 && !isNeeded(gate, currentState(), bit)) return;
  try {
    const [first] = args;
    if (hasBrand(first, ON_RETURN)) return (first as { [ON_RETURN](): void })[ON_RETURN]();
    const { domain, shaping } = state;
    const redaction = shaping.secrets && new Redaction(shaping.secrets);
    const context = redaction ? new Context(redaction.context(state.context.values)) : state.context;
    const { message, cause } = reportOf(read(args), shaping, gate.domain, redaction);
    sendQuietly({ gate, domain, context }, reason, bit, boundary, message, cause);
  } catch (error) {
    trouble("reading a logger's arguments", error);
  }
}

/** For a method that was taken off its logger, as in `promise.catch(child.error)`. */
const orphan = lazy(() => rootState(undefined, undefined, PLAIN));

/** A method for the prototype. */
export function methodOf(level: Level, read: ReadCall): LogMethod {
  const reason = REASON_OF[level];
  const bit = bitOf(reason);
  return function log(this: BaseLogger | undefined, ...args): void {
    const state = this?.[STATE] ?? orphan();
    const { gate, mask } = thresholdIn(state);
    if (gate.open & mask & bit) send(state, reason, bit, log, read, args);
  };
}

class BaseLogger implements Logger {
  declare trace: LogMethod;
  declare debug: LogMethod;
  declare info: LogMethod;
  declare warn: LogMethod;
  declare error: LogMethod;
  declare fatal: LogMethod;
  declare log: LogMethod;
  declare readonly [STATE]: State;

  constructor(state: State) {
    this[STATE] = state;
  }

  get level(): string {
    return levelOf(thresholdIn(this[STATE]));
  }

  set level(level: string) {
    const state = this[STATE];
    try {
      state.threshold = thresholdOf(thresholdIn(state).gate.domain, checkLevel(level, 'logger.level'));
    } catch (error) {
      trouble("setting a logger's level", error);
    }
  }

  get levelVal(): number {
    return LEVEL_TABLE.values[this.level] as number;
  }

  get levels(): Logger['levels'] {
    return LEVEL_TABLE;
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

  get msgPrefix(): string | undefined {
    return this[STATE].shaping.prefix || undefined;
  }

  silent(): void {}

  isLevelEnabled(level: string): boolean {
    if (!Object.hasOwn(REASON_OF, level)) return false;
    const { gate, mask } = thresholdIn(this[STATE]);
    return isNeeded(gate, currentState(), bitOf(REASON_OF[level as Level]) & mask);
  }

  /** Frameworks pass all their own options along, so unknown ones are not refused. */
  child(bindings: object, options?: ChildOptions): Logger {
    const parent = this[STATE];
    const shaping = options ? shapingOf(parent.shaping, options, 'logger.child') : parent.shaping;
    const state: State = {
      domain: parent.domain,
      parent,
      shaping,
      context: parent.context,
      threshold: undefined,
    };
    bind(state, bindings);
    const child =
      this instanceof HttpLogger || (options && 'customProps' in options)
        ? new HttpLogger(state)
        : new BaseLogger(state);
    if (options?.level) child.level = options.level;
    return child;
  }

  bindings(): Record<string, unknown> {
    return { ...this[STATE].context.values };
  }

  setBindings(bindings: object): void {
    bind(this[STATE], bindings);
  }

  flush(done?: () => void): void {
    void registry.flush().then(() => typeof done === 'function' && done());
  }
}

for (const level of NAMES) BaseLogger.prototype[level] = methodOf(level, pinoCall);
BaseLogger.prototype.log = methodOf('info', consoleCall);

class HttpLogger extends BaseLogger {}
Object.setPrototypeOf(HttpLogger.prototype, answeringPinoHttp(BaseLogger.prototype));

/** A logger with pino's methods, whose calls are reports. Faulty options are all that it throws for. */
export function createLogger(options: LoggerOptions = {}): Logger {
  const { domain, level, bindings } = rootOf(options);
  const state = rootState(domain, level, shapingOf(PLAIN, options, 'createLogger'));
  bind(state, bindings);
  const logger = new BaseLogger(state);
  // As console's are, so that they can be passed on. A child is made too often for that.
  for (const name of [...NAMES, 'log'] as const) logger[name] = logger[name].bind(logger);
  return logger;
}
