// Makes a dispatcher's format from its checked options. It imports no format but text, so that a page which
// chooses none carries none: the check of the option `format` brings the one that is chosen.
import type { Entry } from '../entry/entry';
import type { ReasonSet } from '../entry/reasons';
import { refuse } from '../support/check';
import { contextOf } from '../value/context';
import type { Secrets } from '../value/secrets';
import { NO_VALUES, type Values } from '../value/values';
import type { Clock } from './clock';
import { fieldsData, type Format, type FormatSetup } from './fields';
import { withPriorities } from './journal';
import { contextPairs } from './pairs';
import { redact } from './redact';
import type { Labeller, TextStyle } from './style';
import { formatText, textFormat } from './text';

export type { Format };

/** What a back-end says of the place that it writes to. */
export interface Destination {
  readonly color?: boolean;
  readonly sendsContext?: boolean;
  readonly isTerminal?: boolean;
  readonly isJournal?: boolean;
}

/** All that a format is made from. */
export interface Recipe extends FormatSetup {
  readonly style: TextStyle;
  readonly destination: Destination;
  /** What the option `time` asks for: a clock, `false` for no time, or `undefined` for the format's own way. */
  readonly time: Clock | false | undefined;
  readonly utc: boolean;
}

/** A format that was chosen by its name or by a pattern. */
export interface FormatChoice {
  /** Whether programs parse its records, so that nothing may be put in front of them. */
  readonly isStructured?: boolean;
  create(recipe: Recipe): Format;
}

/** The application's own format. */
export type FormatFunction = (text: string, entry: Entry) => string;

export interface FormatSettings {
  readonly format?: FormatChoice | FormatFunction;
  readonly formatReason?: Labeller;
  readonly locale?: string;
  readonly fields?: Values;
  readonly time?: false | ((utc: boolean) => Clock);
  readonly utc?: boolean;
  readonly location?: ReasonSet;
}

function functionFormat(format: FormatFunction, style: TextStyle): Format {
  const plain = { ...style, color: false };
  return (entry, detail) => {
    const record: unknown = format(formatText(entry, detail, plain), redact(entry, style.secrets));
    if (typeof record !== 'string') return refuse('the result of format', record, 'a string');
    return record === '' || record.endsWith('\n') ? record : `${record}\n`;
  };
}

export function createFormat(
  settings: FormatSettings,
  secrets: Secrets,
  destination: Destination = {},
): Format {
  const { format, locale, fields = NO_VALUES, time, utc = false, location = 0 } = settings;
  const style: TextStyle = {
    locale,
    label: settings.formatReason ?? ((_, word): string => word),
    secrets,
    color: destination.color ?? false,
    showsContext: !destination.sendsContext,
    fields: fields === NO_VALUES ? '' : contextPairs(contextOf(fieldsData(fields, secrets)), locale, secrets),
  };
  if (typeof format === 'function') return functionFormat(format, style);
  const clock = time && time(utc);
  const recipe = { fields, secrets, location, style, destination, time: clock, utc };
  const made = format ? format.create(recipe) : textFormat(style, clock);
  return destination.isJournal && !format?.isStructured ? withPriorities(made) : made;
}
