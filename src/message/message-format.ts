import type { MessageFormat, MessageFormatOptions } from 'messageformat' with { 'resolution-mode': 'import' };
import { cached } from '../support/cache';
import { lazy } from '../support/lazy';
import { meaningOf, SOURCE } from '../support/locale';
import { trouble } from '../support/trouble';
import { CENSOR } from '../value/credentials';
import type { Values } from '../value/values';
import type { Translation } from './ambient';
import { variablesOf } from './content';
import { messageFunctions, unknownOptions, withDates } from './messageformat-functions';
import { tagsFor } from './reader-locale';

type Library = typeof import('messageformat', { with: { 'resolution-mode': 'import' } });

export const messageFormat = lazy((): Library => require('messageformat'));

function announce(source: string, error: unknown): void {
  trouble(`the MessageFormat text ${JSON.stringify(source.slice(0, 80))}`, error);
}

/** The scripts of living languages that are written from right to left. */
const RIGHT_TO_LEFT = /^(Adlm|Arab|Aran|Hebr|Mand|Mend|Nkoo|Rohg|Samr|Syrc|Thaa|Yezi)$/;

interface Formats {
  readonly plain: MessageFormat<string>;
  /** Puts Unicode's isolation marks around the values, if the text runs from right to left. */
  readonly isolating: MessageFormat<string>;
}

/** The key is a language tag, a space and the text. `null` if the text is not valid. */
const compiled = cached((key): Formats | null | undefined => {
  const split = key.indexOf(' ');
  const [tag, source] = [key.slice(0, split), key.slice(split + 1)];
  try {
    const message = messageFormat().parseMessage(source);
    const create = (options: MessageFormatOptions<string>): MessageFormat<string> =>
      new (messageFormat().MessageFormat)(tag, message, { ...options, functions: messageFunctions() });
    const plain = create({ bidiIsolation: 'none' });
    const isolating = RIGHT_TO_LEFT.test(meaningOf(tag)?.script ?? '') ? create({ dir: 'rtl' }) : plain;
    messageFormat().visit(message, {
      functionRef(call) {
        for (const problem of unknownOptions(call)) announce(source, new RangeError(problem));
      },
    });
    return { plain, isolating };
  } catch (error) {
    announce(source, error);
    // A stack overflow says nothing of the text. The cache keeps no `undefined`, so the text is tried again.
    return error instanceof RangeError ? undefined : null;
  }
});

/** With each value that could not be formatted shown as it is, and a missing one as `{$name}`. */
function salvage(format: MessageFormat<string>, values: Values): string {
  const parts = format.formatToParts(values, () => undefined) as readonly {
    source?: string;
    value?: unknown;
    parts?: readonly { value?: unknown }[];
  }[];
  return parts
    .map(({ source, value = '', parts }) => {
      if (source === undefined) return parts?.map((part) => part.value).join('') ?? String(value);
      const name = source.slice(1);
      return source[0] === '$' && Object.hasOwn(values, name) ? String(values[name]) : `{${source}}`;
    })
    .join('');
}

/**
 * The first of `texts` that can be formatted whole for a reader in `locale`, else as much as can be of the first that is
 * valid. That first failure is announced. `undefined` if none is valid.
 *
 * Values are isolated only if the text `isForReader`. In a log, or in the untranslated text that is an error's message, the
 * invisible marks would break a search.
 */
export function formatMessage(
  texts: readonly Translation[],
  locale: string | undefined,
  valuesFor: (names: string[]) => Values,
  isForReader = false,
): string | undefined {
  let partial: string | undefined;
  for (const { text, locale: language } of texts) {
    const tag = tagsFor(locale, language).text;
    const formats = compiled(`${tag} ${text}`);
    if (!formats) continue;
    const format = isForReader && locale !== SOURCE ? formats.isolating : formats.plain;
    const values = withDates(valuesFor(variablesOf(text)), tag);
    const errors: unknown[] = [];
    const whole = format.format(values, (error) => errors.push(error));
    if (errors.length === 0) return whole;
    // A secret that was kept out is no number or date, through no fault of the program.
    if (partial === undefined && !Object.values(values).includes(CENSOR)) announce(text, errors[0]);
    partial ??= salvage(format, values);
  }
  return partial;
}

/** For a msgid whose call is no longer known, as in a log or a catalog. */
export function looksLikeMessageFormat(msgid: string): boolean {
  return /\{\s*\$\p{L}|^\s*\.(input|local)\b/u.test(msgid);
}
