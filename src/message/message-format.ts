import type { MessageFormat } from 'messageformat' with { 'resolution-mode': 'import' };
import { cached } from '../support/cache';
import { lazy } from '../support/lazy';
import { trouble } from '../support/trouble';
import { CENSOR } from '../value/credentials';
import type { Values } from '../value/values';
import type { Translation } from './ambient';
import { tagsFor } from './reader-locale';

type Library = typeof import('messageformat', { with: { 'resolution-mode': 'import' } });

export const messageFormat = lazy((): Library => require('messageformat'));
const functions = lazy((): typeof import('./messageformat-functions') =>
  require('./messageformat-functions'),
);

function announce(source: string, error: unknown): void {
  trouble(`the MessageFormat text ${JSON.stringify(source.slice(0, 80))}`, error);
}

const compiled = cached((key): MessageFormat<string> | null => {
  const split = key.indexOf(' ');
  const source = key.slice(split + 1);
  try {
    const message = messageFormat().parseMessage(source);
    // Isolation marks are invisible characters that would break a search of the log.
    const options = { bidiIsolation: 'none', functions: functions().FUNCTIONS } as const;
    const format = new (messageFormat().MessageFormat)<string>(key.slice(0, split), message, options);
    messageFormat().visit(message, {
      functionRef(call) {
        for (const problem of functions().unknownOptions(call)) announce(source, new RangeError(problem));
      },
    });
    return format;
  } catch (error) {
    announce(source, error);
    return null;
  }
});

/** The variables that a MessageFormat 2 source mentions. */
export function variablesOf(source: string): string[] {
  return Array.from(source.matchAll(/\$([\p{L}_][\p{L}\p{N}_.-]*)/gu), (match) => match[1] as string);
}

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
 */
export function formatMessage(
  texts: readonly Translation[],
  locale: string | undefined,
  valuesFor: (names: string[]) => Values,
): string | undefined {
  let partial: string | undefined;
  for (const { text, locale: language } of texts) {
    const tag = tagsFor(locale, language).text;
    const format = compiled(`${tag} ${text}`);
    if (!format) continue;
    const values = functions().withDates(valuesFor(variablesOf(text)), tag);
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
