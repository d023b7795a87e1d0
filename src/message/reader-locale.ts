import { cached } from '../support/cache';
import { type Meaning, meaningOf, namesIn } from '../support/locale';
import { processLocale } from '../support/process-locale';

/** Language tags, as Intl takes them. */
export interface Tags {
  /** The text's language, in the reader's region if they read that language. Grammar has to follow this one. */
  readonly text: string;
  /** The same, unless the reader does not list that language: then their first locale. */
  readonly reader: string;
}

const DEFAULT = 'en';

const known = cached((key): Tags => {
  const split = key.indexOf('\n');
  const language = meaningOf(key.slice(0, split)) ?? (meaningOf(DEFAULT) as Meaning);
  const wanted = namesIn(key.slice(split + 1)).flatMap((name) => meaningOf(name) ?? []);
  const same = wanted.find((one) => one.language === language.language);
  const text = same && (same.region || !language.region) ? same.tag : language.tag;
  return { text, reader: same ? text : (wanted[0]?.tag ?? text) };
}, 200);

/** For a text in `language` that is shown in `locale`, or without one in the process's. */
export function tagsFor(locale: string | undefined, language = DEFAULT): Tags {
  return known(`${language}\n${locale ?? processLocale()}`);
}
