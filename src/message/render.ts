import { LIMITS } from '../support/limits';
import { olderMessageText } from '../support/older-copies';
import { Redaction } from '../value/redaction';
import { type Secrets, USUAL_SECRETS } from '../value/secrets';
import { show } from '../value/show';
import { cut, isDate, NO_VALUES, type Values } from '../value/values';
import { textSources, type Translation } from './ambient';
import { type Content, type Formatter, MISSING, variablesOf } from './content';
import { fill, valueAt } from './fill';
import type { Setting } from './modifiers';
import { compile, literal, type Template } from './template';

let nesting = 0;

function contextFor({ extras }: Content, outer: Values): Values {
  return extras.context ? { ...outer, ...extras.context } : outer;
}

/** `undefined` means the source text. Without `locale`, the process's applies. */
export function translationOf(
  content: Content,
  locale: string | undefined,
  context: Values,
): Translation | undefined {
  if (content.kind === 'literal' || content.kind === 'template') return undefined;
  const { msgid, markers } = content.template;
  const { msgctxt, plural, count } = content.extras;
  const many = plural === undefined ? undefined : compile(plural);
  const query = {
    msgid,
    msgctxt,
    plural: many?.msgid,
    count,
    markers: many ? [...markers, ...many.markers] : markers,
  };
  return textSources.get(content.domain)?.find(query, locale, contextFor(content, context));
}

export function templateOf(
  { kind, template, extras: { plural, count } }: Content,
  found: Translation | undefined,
): Template {
  if (found) return kind === 'verbatim' ? literal(found.text) : compile(found.text);
  return plural !== undefined && count !== 1 ? compile(plural) : template;
}

function nativeLanguageOf({ domain }: Content): string {
  return textSources.get(domain)?.nativeLanguage ?? 'en';
}

export function formatterOf(content: Content): Formatter {
  return (
    content.extras.formatter ??
    ((_, locale, valuesFor): string =>
      olderMessageText(content, valuesFor(variablesOf(content.source)), locale))
  );
}

function formatted(content: Content, found: Translation | undefined, setting: Setting): string {
  const pair = (name: string): [string, unknown][] => {
    const value = valueAt(content, name.split('.'), setting);
    if (value === MISSING) return [];
    const isNative = isDate(value) || ['number', 'bigint', 'string'].includes(typeof value);
    return [[name, isNative ? value : show(value, setting)]];
  };
  const source = { text: content.source, locale: nativeLanguageOf(content) };
  const valuesFor = (names: string[]): Values => Object.fromEntries(names.flatMap(pair));
  return (
    formatterOf(content)(found ? [found, source] : [source], setting.locale, valuesFor, !setting.secrets) ??
    content.source
  );
}

/** For whom and how the placeholders of a message are filled. */
export function settingOf(
  content: Content,
  found: Translation | undefined,
  locale: string | undefined,
  outer: Values,
  secrets: Secrets | undefined,
  isHtml = false,
): Setting {
  const language = found?.locale ?? nativeLanguageOf(content);
  return {
    locale,
    language,
    context: contextFor(content, outer),
    join: content.extras.join ?? ', ',
    isHtml,
    secrets,
  };
}

/** The text of a message, by the translation that was found for it. With `secrets` it is for a log. Never throws. */
export function render(
  content: Content,
  found: Translation | undefined,
  locale: string | undefined,
  outer: Values,
  secrets: Secrets | undefined,
  isHtml = false,
): string {
  if (nesting >= LIMITS.depth) return '[Too deep]';
  const { parts = [], remake, atCall } = content.extras;
  if (atCall?.source === content.source && atCall.secrets === (secrets ?? USUAL_SECRETS)) {
    if (atCall.locale === locale && !isHtml) return atCall.text;
  }
  const setting = settingOf(content, found, locale, outer, secrets, isHtml);
  nesting++;
  try {
    let text: string;
    if (remake && secrets?.areNamed && secrets !== content.extras.secrets)
      text = remake(new Redaction(secrets));
    else if (content.kind === 'mf') text = formatted(content, found, setting);
    else text = fill(templateOf(content, found), content, setting);
    for (const part of parts)
      if (text.length <= LIMITS.text)
        text += textOf(part as unknown as Content, locale, setting.context, secrets, isHtml);
    return cut(secrets ? secrets.text(text) : text, LIMITS.text);
  } finally {
    nesting--;
  }
}

/** The text in `locale`, or without one in the process's. */
export function textOf(
  content: Content,
  locale: string | undefined,
  context: Values = NO_VALUES,
  secrets = content.extras.secrets,
  isHtml = false,
): string {
  return render(content, translationOf(content, locale, context), locale, context, secrets, isHtml);
}

/** The template of a message whose text is no more than that and its `plainValue()`s, which a format can put together itself. */
export function bareTemplate(
  content: Content,
  found: Translation | undefined,
  secrets: Secrets,
): Template | undefined {
  const { parts, members, remake, reached } = content.extras;
  if (
    content.kind === 'mf' ||
    parts ||
    members ||
    reached ||
    (remake && secrets.areNamed) ||
    secrets.masks.length > 0
  )
    return undefined;
  const template = templateOf(content, found);
  return template.isBare ? template : undefined;
}
