import type { CallStack, Logger } from 'log4js';
import type { BackendHost, BackendType } from '../../dispatch/backend';
import type { Entry } from '../../entry/entry';
import { reasonTable } from '../../entry/reasons';
import { LEVELS } from '../../format/levels';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { type Check, isRecord, refuse, text } from '../../support/check';
import { NO_VALUES } from '../../value/values';
import { forThisProcess, isUnheard, markPrimary, warnUnheard } from './cluster';
import { checkConfig, OwnConfiguration, shutDown } from './configuration';
import { configuredCopy, type Copy, copyOf, isConfigured, type Log4js, mainCopy } from './copy';
import { Progress } from './progress';

/** The options of the `log4js` type. */
export interface Log4jsOptions {
  /** A log4js configuration, its JSON or YAML text, or its file. Default: what the application has configured. */
  config?: string | object;
  /** The application's log4js module, where it cannot be found, as in a bundle. */
  log4js?: { getLogger(category?: string): unknown };
  /** Other log4js levels for some reasons: `{ 'MISTAKE-ERROR': 'warn' }`. */
  toLevel?: Readonly<Record<string, string>>;
}

const instance: Check<Copy> = (value, where) =>
  isRecord(value) && typeof value.getLogger === 'function' && typeof value.configure === 'function'
    ? copyOf(value as unknown as Log4js)
    : refuse(where, value, 'the log4js module, as `require` or a default import gives it');

const OPTIONS = { config: checkConfig, log4js: instance, toLevel: reasonTable(text) };

/**
 * Whether the configuration names this category or a parent of it. Asking for a logger adds its
 * category to the list, but as a copy that shares the appenders of the one that it falls back on.
 */
function hasCategory(copy: Copy, name: string): boolean {
  if (!copy.categories) return true;
  const own = copy.categories.get(name)?.appenders;
  if (own !== undefined && own !== copy.categories.get('default')?.appenders) return true;
  return name.includes('.') && hasCategory(copy, name.slice(0, name.lastIndexOf('.')));
}

function callStackOf({ location, stack }: Entry): CallStack | undefined {
  if (!location) return undefined;
  const { file: fileName, line: lineNumber, column: columnNumber = 0, name = '' } = location;
  const callStack = (stack ?? [location])
    .map((frame) => `    at ${frame.file}:${frame.line}:${frame.column}`)
    .join('\n');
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
    entry.domain !== DEFAULT_DOMAIN && hasCategory(copy, entry.domain) ? entry.domain : fallback;
  // A new Logger each time: the context lives on it, and the application may have reconfigured.
  const logger = copy.api.getLogger(category);
  // It is how log4js configures itself when it is used before the application has done so.
  if (String(logger.level) === 'OFF' && !hasCategory(copy, category)) {
    throw new Error('the default category of log4js is OFF; configure it, or give the option `config`');
  }
  const context = entry.context === NO_VALUES ? undefined : host.dataOf(entry).context;
  for (const [key, data] of Object.entries(context ?? {})) logger.addContext(key, printable(data));
  logger.setParseCallStackFunction(() => callStackOf(entry));
  return logger;
}

/** The copy that has a configuration. Like log4js itself, it falls back on the file that LOG4JS_CONFIG names. */
function findConfigured(given: Copy | undefined): Copy {
  const found = given ? isConfigured(given) && given : configuredCopy();
  if (found) return found;
  const file = process.env.LOG4JS_CONFIG;
  if (!file) throw new Error('log4js is not configured; configure it, or give the option `config`');
  const copy = given ?? mainCopy();
  copy.api.configure(forThisProcess(checkConfig(file, 'LOG4JS_CONFIG')));
  return copy;
}

/** Only an appender that writes later has anything to shut down. */
function writesLater({ appenders }: Copy): boolean {
  return !appenders || [...appenders.values()].some((appender) => appender.shutdown !== undefined);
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
    const progress = new Progress(host.written);
    let hasWarned = false;

    host.declare({
      confirms: true,
      get locates() {
        // Until it is configured nobody can say whether a layout will show the location.
        if (!own?.isInForce || !copy.categories) return true;
        return [...copy.categories.values()].some((category) => category.enableCallStack);
      },
      start() {
        own?.install(host.where, host.fail);
        markPrimary();
      },
      async finish() {
        await shutDown(copy);
        await progress.flush();
      },
      exit: () => progress.check(),
    });
    return {
      write(entry, line) {
        if (!isConfigured(copy)) copy = findConfigured(given);
        if (isUnheard(copy) && !hasWarned) {
          hasWarned = true;
          warnUnheard(dispatcher.name);
        }
        const [logger, level] = [loggerFor(copy, entry, dispatcher.name, host), levels[entry.reason]];
        logger.log(level, '%s', line.replace(/\n$/, ''));
        if (writesLater(copy) && logger.isLevelEnabled(level)) progress.add();
        else host.written(1);
      },
      flush: () => progress.flush(),
      close() {
        progress.close();
        return own?.close();
      },
    };
  },
};
