import type { MessageFormat } from 'messageformat' with { 'resolution-mode': 'import' };
import { cached } from '../support/cache';
import { lazy } from '../support/lazy';
import { trouble } from '../support/trouble';
import type { Values } from '../value/values';

type Library = typeof import('messageformat', { with: { 'resolution-mode': 'import' } });
type Functions = typeof import('messageformat/functions', { with: { 'resolution-mode': 'import' } });

export const messageFormat = lazy(() => require('messageformat') as Library);

const draftFunctions = lazy((): Functions => require('messageformat/functions'));

/** The names of the functions that a text can call, without their colon. */
export function messageFormatFunctions(): string[] {
  const { DefaultFunctions, DraftFunctions } = draftFunctions();
  return Object.keys({ ...DefaultFunctions, ...DraftFunctions });
}

/** `pt_BR` or `sr_RS@latin` as the language tag that Intl wants. */
function languageTag(locale: string): string {
  try {
    return Intl.getCanonicalLocales(locale.replace(/[.@].*/, '').replaceAll('_', '-'))[0] ?? 'en';
  } catch {
    return 'en';
  }
}

const compiled = cached((key): MessageFormat<string> | null => {
  const split = key.indexOf(' ');
  const source = key.slice(split + 1);
  try {
    // Isolation marks are invisible characters that would break a search of the log.
    return new (messageFormat().MessageFormat)(languageTag(key.slice(0, split)), source, {
      bidiIsolation: 'none',
      functions: draftFunctions().DraftFunctions,
    });
  } catch (error) {
    trouble(`the MessageFormat text ${JSON.stringify(source.slice(0, 80))}`, error);
    return null;
  }
});

/** The variables that a MessageFormat 2 source mentions. */
export function variablesOf(source: string): string[] {
  return Array.from(source.matchAll(/\$([\p{L}_][\p{L}\p{N}_.-]*)/gu), (match) => match[1] as string);
}

/** `undefined` if `source` is not valid. A missing value is shown as `{$name}`. */
export function formatMessage(source: string, locale: string, values: Values): string | undefined {
  return compiled(`${locale} ${source}`)?.format(values, () => undefined);
}

/** For a msgid whose call is no longer known, as in a log or a catalog. */
export function looksLikeMessageFormat(msgid: string): boolean {
  return /\{\s*\$\p{L}|^\s*\.(input|local)\b/u.test(msgid);
}
