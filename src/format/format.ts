import type { Entry } from '../entry/entry';
import { rankOf, type Reason, REASONS } from '../entry/reasons';
import { callableOr, type Checked, flag, oneOf, text } from '../support/check';
import { lazy } from '../support/lazy';
import type { Secrets } from '../value/secrets';
import type { Format } from './fields';
import type { OtherSettings } from './others';
import { formatText, type TextStyle } from './text';

export type { Format };

const words = lazy((): typeof import('../translate/words') => require('../translate/words'));
const others = lazy((): typeof import('./others') => require('./others'));

const CASES = {
  LOWERCASE: (word: string): string => `${word}: `,
  UPPERCASE: (word: string): string => `${word.toUpperCase()}: `,
  UCFIRST: (word: string): string => `${word.charAt(0).toUpperCase()}${word.slice(1)}: `,
  IGNORE: (): string => '',
};
type Case = keyof typeof CASES;

export const FORMAT_OPTIONS = {
  locale: text,
  formatReason: callableOr<(reason: Reason) => string, Case>(oneOf(Object.keys(CASES) as Case[])),
  format: callableOr<(text: string, entry: Entry) => string, string>((value, where) =>
    others().checkFormat(value, where),
  ),
  fields: (value: unknown, where: string) => others().checkFields(value, where),
  time: (value: unknown, where: string) => others().checkTime(value, where),
  utc: flag,
};

type FormatSettings = Checked<typeof FORMAT_OPTIONS> & OtherSettings;

function labeller(formatReason: FormatSettings['formatReason'] = 'LOWERCASE'): TextStyle['label'] {
  if (typeof formatReason === 'function') {
    return ({ reason }) => {
      const word = formatReason(reason);
      return word ? `${word}: ` : '';
    };
  }
  const toLabel = CASES[formatReason];
  const english = REASONS.map((reason) => toLabel(reason.toLowerCase()));
  return ({ reason, bit }, language) => {
    const word = language === undefined ? undefined : words().ownWord(reason, language);
    return word === undefined ? (english[rankOf(bit)] as string) : toLabel(word);
  };
}

export function createFormat(
  settings: FormatSettings,
  secrets: Secrets,
  { color = false, sendsContext = false }: { color?: boolean; sendsContext?: boolean } = {},
): Format {
  const { format = 'text', locale, fields, time } = settings;
  const style: TextStyle = {
    locale,
    label: labeller(settings.formatReason),
    secrets,
    color,
    showsContext: !sendsContext,
    fields: '',
  };
  if (format === 'text' && !fields && !time) return (entry, detail) => formatText(entry, detail, style);
  return others().otherFormat(settings, style);
}
