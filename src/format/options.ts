// The options of a dispatcher that shape its records, and the formats that they can name.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { Reason } from '../entry/reasons';
import { callableOr, type Check, flag, oneOf, record, refuse, text } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { contextOf } from '../value/context';
import { finish, type JsonWriter, takeWriter } from '../value/json';
import type { Values } from '../value/values';
import { type Clock, isoTime } from './clock';
import type { Format, FormatSetup, WriteRecord } from './fields';
import type { Destination, FormatChoice, FormatFunction } from './format';
import { jsonFormat } from './json';
import { pinoFormat } from './pino';
import type { Labeller } from './style';
import { longFormat, textFormat } from './text';
import { patternTime } from './zone';

const collectors = lazy((): typeof import('./collectors') => require('./collectors'));
const logfmt = lazy((): typeof import('./logfmt') => require('./logfmt'));
const patterns = lazy((): typeof import('./pattern') => require('./pattern'));
const pretty = lazy((): typeof import('./pretty') => require('./pretty'));

/** A format that writes JSON as bytes, which a back-end can take without making a string of them. */
function asJson(createWrite: (setup: FormatSetup) => WriteRecord): FormatChoice {
  return {
    isStructured: true,
    create(recipe): Format {
      const write = createWrite(recipe);
      const { secrets, locale } = recipe.style;
      const toWriter = (entry: Entry, detail: Detail): JsonWriter => {
        const writer = takeWriter(secrets, entry.locale ?? locale);
        write(writer, entry, detail);
        return writer;
      };
      return Object.assign((entry: Entry, detail: Detail) => finish(toWriter(entry, detail)), { toWriter });
    },
  };
}

const FORMATS = {
  text: { create: ({ style, time }): Format => textFormat(style, time) },
  long: { create: ({ style }): Format => longFormat(style) },
  json: asJson(jsonFormat),
  pino: asJson(pinoFormat),
  ecs: asJson((setup) => collectors().collectorFormat('ecs', setup)),
  gcp: asJson((setup) => collectors().collectorFormat('gcp', setup)),
  datadog: asJson((setup) => collectors().collectorFormat('datadog', setup)),
  lambda: asJson((setup) => collectors().collectorFormat('lambda', setup)),
  logfmt: { isStructured: true, create: (recipe): Format => logfmt().logfmtFormat(recipe) },
  pretty: { create: (recipe): Format => pretty().prettyFormat(recipe) },
  auto: { isStructured: true, create: (recipe): Format => autoChoice(recipe.destination).create(recipe) },
} satisfies Record<string, FormatChoice>;

/** Cloud Run sets one of these: for a service or function, a job, or a worker pool. */
const CLOUD_RUN = ['K_SERVICE', 'CLOUD_RUN_JOB', 'CLOUD_RUN_WORKER_POOL'];

function autoChoice({ isTerminal }: Destination): FormatChoice {
  if (isTerminal) return FORMATS.pretty;
  if (CLOUD_RUN.some(platform.env)) return FORMATS.gcp;
  return platform.env('AWS_LAMBDA_FUNCTION_NAME') ? FORMATS.lambda : FORMATS.json;
}

const checkFormat: Check<FormatChoice> = (value, where) => {
  if (typeof value === 'string' && value.includes('{')) {
    const pattern = patterns().checkPattern(value, where);
    return { create: (recipe): Format => patterns().patternFormat(pattern, recipe) };
  }
  const name = typeof value === 'string' ? value.trim().toLowerCase() : '';
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name as keyof typeof FORMATS];
  const names = Object.keys(FORMATS).join(', ');
  return refuse(where, value, `one of ${names}, or a pattern such as "{time} {reason} {text}"`);
};

const CASES = {
  LOWERCASE: (_, word): string => word,
  UPPERCASE: (_, word): string => word.toUpperCase(),
  UCFIRST: (_, word): string => word.charAt(0).toUpperCase() + word.slice(1),
  IGNORE: (): string => '',
} satisfies Record<string, Labeller>;

const checkCase: Check<Labeller> = (value, where) =>
  CASES[oneOf(Object.keys(CASES) as (keyof typeof CASES)[])(value, where)];

/**
 * In 0.2.0 a function got the reason alone, and one such as `chalk.red` prints every argument that it gets. So the
 * label goes only to a function that declares a parameter for it, or, if it is a translation, to a plain `(...args)`.
 */
function labellerOf(given: (reason: Reason, label?: string) => string): Labeller {
  if (given.length >= 2) return given;
  const takesRest = given.length === 0 && Object.getPrototypeOf(given) === Function.prototype;
  return (reason, word) => (takesRest && word !== reason.toLowerCase() ? given(reason, word) : given(reason));
}

const checkFormatReason: Check<Labeller> = (value, where) =>
  typeof value === 'function' ? labellerOf(value as () => string) : checkCase(value, where);

/** A function among the fields is called once. A field that is `undefined`, as from an unset variable, is left out. */
const checkFields: Check<Values> = (value, where) => {
  const { values } = contextOf(record(value, where)).resolved();
  return Object.fromEntries(Object.entries(values).filter(([, field]) => field !== undefined));
};

const checkTime: Check<false | ((utc: boolean) => Clock)> = (value, where) => {
  if (typeof value !== 'string' || /^(true|false)$/i.test(value))
    return flag(value, where) && ((): Clock => isoTime);
  try {
    patternTime(value, false)(0);
    return (utc) => patternTime(value, utc);
  } catch (error) {
    return refuse(where, value, `a date-fns pattern (${(error as Error).message.split(';', 1)[0]})`);
  }
};

export const FORMAT_OPTIONS = {
  locale: text,
  formatReason: checkFormatReason,
  format: callableOr<FormatFunction, FormatChoice>(checkFormat),
  fields: checkFields,
  time: checkTime,
  utc: flag,
};
