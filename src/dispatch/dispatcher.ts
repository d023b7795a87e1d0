import type { Entry } from '../entry/entry';
import type { Mode, ModeName } from '../entry/modes';
import type { Accept, Reason, ReasonName } from '../entry/reasons';
import type { Backend } from './backend';

type AnyCase<Word extends string> = Lowercase<Word> | Uppercase<Word>;

/** The options that every type of dispatcher takes. */
export interface DispatcherOptions {
  /** How much is shown. Default NORMAL. */
  mode?: ModeName;
  /** The reasons that it takes. Without this the mode decides. */
  accept?: Accept;
  /** Another way to say `accept`: `trace`, `debug`, `info`, `warn`, `error`, `fatal` or `silent`, as in `LOG_LEVEL`. */
  level?: string;
  /** The reasons that come with the caller's location, beside those that the mode gives one. */
  location?: Accept;
  /** `accept` for a domain and those below it. The longest name wins. */
  domains?: Readonly<Record<string, Accept>>;
  /** The language that it shows messages in. Default: the process's. */
  locale?: string;
  /** How text shows the reason. Default LOWERCASE. */
  formatReason?: AnyCase<'lowercase' | 'uppercase' | 'ucfirst' | 'ignore'> | ((reason: Reason) => string);
  /**
   * A name, or a pattern for the line such as `'{time} {reason} {text}'`. A function gets the translated text,
   * newline included, and returns what is written.
   */
  format?:
    | AnyCase<'text' | 'long' | 'json' | 'pino' | 'ecs' | 'gcp' | 'datadog' | 'logfmt'>
    | `${string}{${string}}${string}`
    | ((text: string, entry: Entry) => string);
  /** Constant fields at the top of each record, such as the service and its version. */
  fields?: Readonly<Record<string, unknown>>;
  /** A date-fns pattern for the time in front of text, or whether to show it at all. */
  time?: string | boolean;
  /** Whether a `time` pattern and rotation go by UTC. Default: the local zone. */
  utc?: boolean;
  /** Key names, patterns for them, and dotted paths whose values are never shown. */
  redact?: string | RegExp | readonly (string | RegExp)[];
  /** Masks secrets inside any text: patterns, and the names `credentials`, `card` and `email`. `true` is `credentials`. */
  mask?: boolean | string | RegExp | readonly (string | RegExp)[];
  /** Holds this many reports below its level for each scope, and writes them if the scope fails. `true` is 100. */
  backlog?: number | boolean;
  /** Collapses the repeats of a template within this time (milliseconds, or `'30s'`) into a count. `true` is 10 s. */
  throttle?: number | string | boolean;
}

/** What became of the reports that passed a dispatcher's filters and throttle. `taken` is the sum of the others. */
export interface DispatcherStats {
  readonly taken: number;
  readonly written: number;
  readonly waiting: number;
  readonly dropped: number;
}

/** A named destination for reports. */
export interface Dispatcher {
  readonly name: string;
  readonly type: string;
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
