import type { Entry } from '../entry/entry';
import type { Mode, ModeName } from '../entry/modes';
import type { Accept, Reason, ReasonName } from '../entry/reasons';
import type { RedactOption } from '../value/redact-rules';
import type { Backend } from './backend';

type AnyCase<Word extends string> = Lowercase<Word> | Uppercase<Word>;

/** The options that every type of dispatcher takes. */
export interface DispatcherOptions {
  /**
   * How much is shown: which reasons, and which of them come with a location or a stack trace. Default NORMAL. The
   * dispatcher `default` takes it from `REASONLOG_MODE` if neither this nor `level` is given.
   */
  mode?: ModeName;
  /** The reasons that it takes, such as `'WARNING-'`. A change of mode leaves this as it is. Default: the mode decides. */
  accept?: Accept;
  /**
   * The lowest reason that it takes, in place of `accept`. Write a reason (`notice`, `warning`), another logger's
   * level (`debug` is ASSERT, `warn` is WARNING, `fatal` is ALERT), `normal` or `verbose` as in those modes, or
   * `silent` or `off` for none. An empty string, as from `LOG_LEVEL=`, counts as not given. Default: the mode decides.
   */
  level?: string;
  /** More reasons that come with the caller's file and line. Default: only those that the mode gives one. */
  location?: Accept;
  /**
   * Another `accept` for some text domains. A name covers the domains below it too, and `*` stands for any text. If
   * several names match, the one that spells out the most wins. Default: none.
   */
  domains?: Readonly<Record<string, Accept>>;
  /** The language that it shows messages in. Default: the process's locale. */
  locale?: string;
  /**
   * How text shows the reason. A function also gets the reason's word in the message's language, and returns the
   * label. Default LOWERCASE.
   */
  formatReason?:
    AnyCase<'lowercase' | 'uppercase' | 'ucfirst' | 'ignore'> | ((reason: Reason, word: string) => string);
  /**
   * The name of a format, or a pattern for the line such as `'{time} {reason} {text}'`. A function gets the record as
   * text, newline included, and returns what is written. Default `text`, and `json` for the type `http`.
   */
  format?:
    | AnyCase<'text' | 'long' | 'pretty' | 'auto' | 'json' | 'logfmt'>
    | AnyCase<'pino' | 'ecs' | 'gcp' | 'datadog' | 'lambda'>
    | `${string}{${string}}${string}`
    | ((text: string, entry: Entry) => string);
  /** Constant fields at the top of each record, such as the service and its version. Default: none. */
  fields?: Readonly<Record<string, unknown>>;
  /** Whether text starts with the time, or a date-fns pattern for it. Default `true` for a file, else `false`. */
  time?: string | boolean;
  /** Whether a `time` pattern and rotation go by UTC. Default `false`: the local zone. */
  utc?: boolean;
  /** Key names, patterns for them, and dotted paths whose values are never shown. Default: none. */
  redact?: RedactOption;
  /**
   * Hides secrets inside any text: patterns, and the names `credentials`, `card` and `email`. `true` is
   * `credentials`. Default: none.
   */
  mask?: boolean | string | RegExp | readonly (string | RegExp)[];
  /**
   * Holds this many reports below its level for each scope, and writes them if the scope fails. `true` is 100, and
   * the most is 100,000. Default: off.
   */
  backlog?: number | boolean;
  /**
   * Collapses the repeats of a template within this time into a count. Give milliseconds, or a time such as `'30s'`.
   * `true` is 10 seconds. Default: off.
   */
  throttle?: number | string | boolean;
}

/** What became of the reports that passed a dispatcher's filters and throttle. */
export interface DispatcherStats {
  /** All of them: the sum of the other three. */
  readonly taken: number;
  /** Those that the back-end has handed on. */
  readonly written: number;
  /** Those in a buffer or queue, or whose promise has not settled. */
  readonly waiting: number;
  /** Those that are lost, or cannot be known to have arrived. */
  readonly dropped: number;
}

/** A named destination for reports. */
export interface Dispatcher {
  /** The name that it was opened under. */
  readonly name: string;
  /** Its type, in lower case. */
  readonly type: string;
  /** Its mode now. */
  readonly mode: Mode;
  /** Also true once it is closed or replaced. */
  readonly isDisabled: boolean;
  /** The counts since it was opened, as they are now. */
  readonly stats: DispatcherStats;
  /** What the factory of its type returned. */
  readonly backend: Backend;
  /** Whether it takes this reason now, in the default domain. */
  needs(reason: ReasonName): boolean;
  /** All the reasons that it takes now, in the default domain. */
  needs(): Reason[];
  /** The entry's message alone, in this dispatcher's language. */
  translate(entry: Entry): string;
  /** The whole record, in this dispatcher's language and format. */
  format(entry: Entry): string;
}

/** Returns the entry, another in its place, or `undefined` to drop it for this dispatcher. */
export type Filter = (entry: Entry, dispatcher: Dispatcher) => Entry | undefined;
