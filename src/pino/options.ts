// pino's options, and the logger that they describe. This needs nothing of Node.
import { checkCustomLevels, checkLevel, levelsWith, STANDARD_LEVELS } from '../logger/levels';
import { BaseLogger, PINO_SERIALIZERS, rootLogger } from '../logger/logger';
import { type Layout, Output, STREAM, type Stream, WANTS_METADATA } from '../logger/output';
import { bindingsText, toJsonText } from '../logger/pino-http';
import { FOR_LINES, shapingOf } from '../logger/shaping';
import { type Family, STATE, type State } from '../logger/state';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { callable, integer, refuse, text } from '../support/check';
import { copyOf, type Values } from '../value/values';
import type { LoggerOptions } from './types';

/** The release of pino whose behaviour this is. Some packages ask a logger for it. */
export const version = '10.4.0';

export const symbols = {
  serializersSym: PINO_SERIALIZERS,
  needsMetadataGsym: WANTS_METADATA,
  streamSym: STREAM,
  messageKeySym: Symbol('pino.messageKey'),
  errorKeySym: Symbol('pino.errorKey'),
  chindingsSym: Symbol('pino.chindings'),
  stringifySym: Symbol('pino.stringify'),
};

/** `usual` has the options that we leave out, each with pino's default. Any other truthy value is refused by name. */
export function refuseLeftOut(options: object, where: string, usual: Values): void {
  for (const [name, value] of Object.entries(usual)) {
    const given = (options as Values)[name];
    if (given && given !== value)
      throw new TypeError(`${where}: the option "${name}" is not supported by reasonlog/pino`);
  }
}

/** The prototype of the loggers: ours, with what pino's have beside it, on top of `events`. */
export function prototypeOn(events: object): object {
  return Object.create(events, {
    ...Object.getOwnPropertyDescriptors(BaseLogger.prototype),
    version: { value: version },
    [Symbol.toStringTag]: { value: 'Pino' },
    [symbols.stringifySym]: { value: toJsonText },
    [symbols.chindingsSym]: {
      get(this: BaseLogger) {
        return bindingsText(this);
      },
    },
  }) as object;
}

function optional<F>(value: unknown, name: string): F | undefined {
  return value ? callable<F>()(value, `pino.${name}`) : undefined;
}

function layoutOf(options: LoggerOptions<string>): Layout {
  const { messageKey, errorKey, nestedKey, crlf, timestamp, formatters, mixin, mixinMergeStrategy, hooks } =
    options;
  const noTime = 'timestamp' in options && !timestamp ? (): string => '' : undefined;
  return {
    messageKey: text(messageKey ?? 'msg', 'pino.messageKey'),
    errorKey: text(errorKey ?? 'err', 'pino.errorKey'),
    nestedKey: nestedKey ? text(nestedKey, 'pino.nestedKey') : undefined,
    crlf,
    depthLimit: integer(1)(options.depthLimit ?? 5, 'pino.depthLimit'),
    edgeLimit: integer(1)(options.edgeLimit ?? 100, 'pino.edgeLimit'),
    timestamp: typeof timestamp === 'function' ? timestamp : noTime,
    formatLevel: optional(formatters?.level, 'formatters.level'),
    mixin: optional(mixin, 'mixin'),
    mixinMergeStrategy: optional(mixinMergeStrategy, 'mixinMergeStrategy'),
    streamWrite: optional(hooks?.streamWrite, 'hooks.streamWrite'),
  };
}

/** What differs between Node and other runtimes. */
export interface Runtime {
  readonly prototype: object;
  /** What each line has unless the option `base` is given. */
  readonly base: Values;
  /** Opens the destination. It is called once the options have been checked. */
  open(): { stream: Stream; writeBytes?: Layout['writeBytes'] };
}

const USUAL = { ...FOR_LINES, actsAsPino: true };

/** Options that pino does not know are passed over, as pino does: frameworks hand it all of their own. */
export function pinoLogger(options: LoggerOptions<string>, runtime: Runtime): BaseLogger {
  refuseLeftOut(options, 'pino', { levelComparison: 'ASC', prettyPrint: false });
  const { customLevels, useOnlyCustomLevels, name, enabled, formatters, hooks } = options;
  if (useOnlyCustomLevels && !customLevels)
    refuse('pino.customLevels', undefined, 'it beside useOnlyCustomLevels');
  const standard = useOnlyCustomLevels ? {} : STANDARD_LEVELS.values;
  const levels = levelsWith(checkCustomLevels(customLevels ?? {}, 'pino.customLevels'), standard);
  const level = enabled === false ? Infinity : checkLevel(options.level || 'info', levels, 'pino.level');
  const shaping = shapingOf(USUAL, options, 'pino');
  const layout = layoutOf(options);
  const aroundCall = optional<Family['aroundCall']>(hooks?.logMethod, 'hooks.logMethod');
  const formatBindings = optional<State['formatBindings']>(formatters?.bindings, 'formatters.bindings');
  const onChild = optional(options.onChild, 'onChild') ?? ((): void => undefined);

  // As in pino, `base: null` also leaves out the name, and `base: undefined` does not.
  const base = 'base' in options ? options.base : runtime.base;
  const named = { ...(base && copyOf(base)), ...(name !== undefined && { name }) };
  const bindings = base === null ? {} : ((formatBindings ? formatBindings(named) : named) as Values);

  const { stream, writeBytes } = runtime.open();
  const output = new Output(stream, { ...layout, writeBytes }, bindings ?? {}, levels);
  const family = { domain: DEFAULT_DOMAIN, output, aroundCall };
  const logger = rootLogger(
    { family, levels, level, shaping },
    { ...levels.values, ...standard },
    runtime.prototype,
  );
  logger.setBindings(bindings ?? {});
  logger[STATE].formatBindings = formatBindings;
  const { messageKey, errorKey } = layout;
  stream.emit?.('message', { code: 'PINO_CONFIG', config: { levels, messageKey, errorKey } });
  return Object.assign(logger, {
    onChild,
    [symbols.streamSym]: stream,
    [symbols.messageKeySym]: messageKey,
    [symbols.errorKeySym]: errorKey,
  });
}
