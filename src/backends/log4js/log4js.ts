import type { CallStack, Logger } from 'log4js';
import type { BackendHost, BackendType } from '../../dispatch/backend';
import type { Entry } from '../../entry/entry';
import { reasonTable } from '../../entry/reasons';
import { LEVELS } from '../../format/levels';
import { frameText } from '../../format/stack';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { type Check, isRecord, refuse, text } from '../../support/check';
import { NO_VALUES } from '../../value/values';
import { forThisProcess, isUnheard, markPrimary, warnUnheard } from './cluster';
import { checkConfig, OwnConfiguration, shutDown } from './configuration';
import type { Copy, Log4js } from './copy';
import { configuredCopy, copyBehind, mainCopy } from './find';

/** The options of the `log4js` type. */
export interface Log4jsOptions {
  /**
   * A log4js configuration: an object, its JSON or YAML text, or the path of a file. It replaces the configuration of
   * log4js for the whole process. Default: what the application has configured.
   */
  config?: string | object;
  /** The application's log4js module, where it cannot be found, as in a bundle with two copies. Default: it is looked for. */
  log4js?: { getLogger(category?: string): unknown };
  /**
   * Other log4js levels for some reasons, by name or as log4js's constants:
   * `{ 'MISTAKE-ERROR': 'warn', ALERT: log4js.levels.ERROR }`. Default: each reason's usual level, and `debug` for TRACE.
   */
  toLevel?: Readonly<Record<string, string | { readonly levelStr: string }>>;
}

const instance: Check<Copy> = (value, where) =>
  isRecord(value) && typeof value.getLogger === 'function' && typeof value.configure === 'function'
    ? copyBehind(value as unknown as Log4js)
    : refuse(where, value, 'the log4js module, as `require` or a default import gives it');

/** A level's name, or a constant such as `log4js.levels.ERROR`. */
const levelName: Check<string> = (value, where) =>
  text(isRecord(value) ? (value.levelStr ?? value) : value, where);

const OPTIONS = { config: checkConfig, log4js: instance, toLevel: reasonTable(levelName) };

function callStackOf({ location, stack }: Entry): CallStack | undefined {
  if (!location) return undefined;
  const { file: fileName, line: lineNumber, column: columnNumber = 0, name = '' } = location;
  const callStack = (stack ?? [location]).map((frame) => `    at ${frameText(frame)}`).join('\n');
  const names = { functionName: name, callerName: name, className: '', functionAlias: '' };
  return { fileName, lineNumber, columnNumber, callStack, ...names };
}

/** Data for a layout that writes JSON, which `%X` would show as `[object Object]`. */
function printable(data: unknown): unknown {
  if (!isRecord(data) || Object.hasOwn(data, 'toString')) return data;
  return Object.defineProperty(data, 'toString', { value: () => JSON.stringify(data) });
}

function loggerFor(copy: Copy, entry: Entry, fallback: string, host: BackendHost): Logger {
  const category =
    entry.domain !== DEFAULT_DOMAIN && copy.hasCategory(entry.domain) ? entry.domain : fallback;
  // A new Logger each time: the context lives on it, and the application may have reconfigured.
  const logger = copy.api.getLogger(category);
  // It is how log4js configures itself when it is used before the application has done so.
  if (String(logger.level) === 'OFF' && !copy.hasCategory(category)) {
    throw new Error('the default category of log4js is OFF; configure it, or give the option `config`');
  }
  const context = entry.context === NO_VALUES ? undefined : host.dataOf(entry).context;
  if (entry.code !== undefined) logger.addContext('code', entry.code);
  for (const [key, data] of Object.entries(context ?? {})) logger.addContext(key, printable(data));
  logger.setParseCallStackFunction(() => callStackOf(entry));
  return logger;
}

/** The copy that has a configuration. Like log4js itself, it falls back on the file that LOG4JS_CONFIG names. */
function findConfigured(given: Copy | undefined): Copy {
  const found = given ? given.isConfigured && given : configuredCopy();
  if (found) return found;
  const file = process.env.LOG4JS_CONFIG;
  if (!file) throw new Error('log4js is not configured; configure it, or give the option `config`');
  const copy = given ?? mainCopy();
  copy.api.configure(forThisProcess(checkConfig(file, 'LOG4JS_CONFIG')));
  return copy;
}

function checkLevels(levels: readonly string[], copy: Copy, more: object, where: string): void {
  const known = [...copy.api.levels.levels.map((level) => level.levelStr), ...Object.keys(more)];
  for (const level of levels) {
    const isKnown = known.some((name) => name.toLowerCase() === level.toLowerCase());
    if (!isKnown) refuse(`${where}.toLevel`, level, `one of ${known.join(', ')}`);
  }
}

export const log4jsType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  defaults: { accept: 'ALL' },
  factory({ config, log4js: given, toLevel }, dispatcher, host) {
    let copy = given ?? (config ? undefined : configuredCopy()) ?? mainCopy();
    const levels = { ...LEVELS, TRACE: 'debug', ...toLevel };
    checkLevels(Object.values(levels), copy, config?.levels ?? {}, host.where);
    const own = config && new OwnConfiguration(copy, config);
    let hasWarned = false;
    /** How many reports a file appender has yet to write. */
    let waiting = 0;
    const flushes: (() => void)[] = [];

    const flush = (): void | Promise<void> =>
      waiting > 0 ? new Promise((resolve) => flushes.push(resolve)) : undefined;
    const settle = (error: Error | undefined): void => {
      if (error) {
        host.fail(error);
        host.dropped(1);
      } else host.written(1);
      if (--waiting === 0) for (const resolve of flushes.splice(0)) resolve();
    };

    host.declare({
      confirms: true,
      get locates() {
        // Until it is configured nobody can say whether a layout will show the location.
        return !own?.isInForce || copy.showsLocation;
      },
      start() {
        own?.install(host.where, host.fail);
        markPrimary();
      },
      commit: () => own?.commit(),
      async finish() {
        await shutDown(copy);
        await flush();
      },
    });
    return {
      write(entry, line) {
        if (!copy.isConfigured) copy = findConfigured(given);
        if (isUnheard(copy) && !hasWarned) {
          hasWarned = true;
          warnUnheard(dispatcher.name);
        }
        const logger = loggerFor(copy, entry, dispatcher.name, host);
        copy.followFiles(() => {
          logger.log(levels[entry.reason], '%s', line.replace(/\n$/, ''));
          // Only now, since a call that throws is never settled.
          waiting++;
        }, settle);
      },
      flush,
      close: () => own?.close(),
    };
  },
};
