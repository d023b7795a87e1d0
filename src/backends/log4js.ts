import type { Configuration, Logger } from 'log4js';
import type { BackendType } from '../dispatch/backend';
import type { Entry } from '../entry/entry';
import { reasonTable } from '../entry/reasons';
import { LEVELS } from '../format/json';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { readConfigFile } from '../node/config-file';
import { type Check, isRecord, refuse, text } from '../support/check';
import { lazy } from '../support/lazy';
import { shared } from '../support/shared';
import { messageOf } from '../value/values';

/** The options of the `log4js` type. */
export interface Log4jsOptions {
  /** A log4js configuration, or its JSON or YAML file. Default: what the application has configured. */
  config?: string | object;
  /** Other log4js levels for some reasons: `{ 'MISTAKE-ERROR': 'warn' }`. */
  toLevel?: Readonly<Record<string, string>>;
}

const log4js = lazy((): typeof import('log4js') => require('log4js'));

const config: Check<Configuration> = (value, where) => {
  const data = typeof value === 'string' ? readConfigFile(value) : value;
  return isRecord(data)
    ? (data as unknown as Configuration)
    : refuse(where, data, 'an object or the path of a file');
};

const OPTIONS = { config, toLevel: reasonTable(text) };

interface Claim {
  readonly config: Configuration;
  /** The default category that configuring it gave. */
  root?: unknown;
}

/** log4js has one configuration a process. This is the dispatcher that made the current one, if any did. */
const owner = shared<{ current?: Claim }>('log4js', () => ({}));

/** log4js has no public list of its categories. */
const categories = lazy(() => require('log4js/lib/categories') as Map<string, unknown>);

/**
 * Whether the configuration names this category or a parent of it. Asking for a logger adds its
 * category to the list, but as a copy that shares the appenders of the one that it falls back on.
 */
function isConfigured(name: string): boolean {
  const appendersOf = (category: string): unknown =>
    (categories().get(category) as { appenders?: unknown } | undefined)?.appenders;
  const own = appendersOf(name);
  if (own !== undefined && own !== appendersOf('default')) return true;
  return name.includes('.') && isConfigured(name.slice(0, name.lastIndexOf('.')));
}

function loggerFor(entry: Entry, fallback: string): Logger {
  const { domain, location, context } = entry;
  // A new Logger each time: the context lives on it, and the application may have reconfigured.
  const logger = log4js().getLogger(domain !== DEFAULT_DOMAIN && isConfigured(domain) ? domain : fallback);
  for (const [key, value] of Object.entries(context)) logger.addContext(key, value);
  logger.setParseCallStackFunction(() => {
    if (!location) return undefined;
    const { file: fileName, line: lineNumber, column: columnNumber = 0, name = '' } = location;
    const callStack = (entry.stack ?? [location])
      .map((frame) => `    at ${frame.file}:${frame.line}:${frame.column}`)
      .join('\n');
    return {
      fileName,
      lineNumber,
      columnNumber,
      callStack,
      functionName: name,
      callerName: name,
      className: '',
      functionAlias: '',
    };
  });
  return logger;
}

function shutDown(): Promise<void> {
  return new Promise((resolve, reject) => log4js().shutdown((error) => (error ? reject(error) : resolve())));
}

function take(claim: Claim): void {
  log4js().configure(claim.config);
  claim.root = categories().get('default');
  owner.current = claim;
}

function install(claim: Claim, where: string): void {
  try {
    take(claim);
  } catch (cause) {
    // log4js has dropped its old appenders by now; those of an earlier dispatcher can be brought back.
    if (owner.current) take(owner.current);
    throw new TypeError(`${where}.config: ${messageOf(cause).replace(/\([^]*\) - /, '')}`, { cause });
  }
}

export const log4jsType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  defaults: { accept: 'ALL' },
  factory({ config: own, toLevel }, dispatcher, host) {
    const { where } = host;
    const levels = { ...LEVELS, TRACE: 'debug', ...toLevel };
    const known = [
      ...log4js().levels.levels.map((level) => level.levelStr),
      ...Object.keys(own?.levels ?? {}),
    ];
    for (const level of Object.values(levels)) {
      const isKnown = known.some((name) => name.toLowerCase() === level.toLowerCase());
      if (!isKnown) refuse(`${where}.toLevel`, level, `one of ${known.join(', ')}`);
    }
    const claim: Claim | undefined = own && { config: own };
    // The application may have configured log4js anew since, and that makes new categories.
    const isOwner = (): boolean =>
      claim !== undefined && owner.current === claim && categories().get('default') === claim.root;

    host.declare({
      get locates() {
        // Until it is configured nobody can say whether a layout will show the location.
        const wantsStack = (category: unknown): boolean =>
          (category as { enableCallStack?: boolean }).enableCallStack === true;
        return !isOwner() || [...categories().values()].some(wantsStack);
      },
      start() {
        if (!claim) return;
        install(claim, where);
      },
      // Shutting down is log4js's only flush, and silences the whole process: fine when that is ending.
      finish: shutDown,
    });
    return {
      write(entry, line) {
        if (!log4js().isConfigured())
          throw new Error('log4js is not configured; configure it, or give the option `config`');
        loggerFor(entry, dispatcher.name).log(levels[entry.reason], '%s', line.replace(/\n$/, ''));
      },
      close() {
        if (!isOwner()) return undefined;
        owner.current = undefined;
        return shutDown();
      },
    };
  },
};
