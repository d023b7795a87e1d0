import { LIMITS } from '../support/limits';
import { textSources, type Translation } from './ambient';
import { type Content, lookup, MISSING } from './content';
import { fill, fillPlain } from './fill';
import { formatMessage, variablesOf } from './message-format';
import type { Setting } from './modifiers';
import { show } from '../value/show';
import { compile, type Template } from './template';
import { cut, isDate, type Values } from '../value/values';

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

function templateOf(
  { template, extras: { plural, count } }: Content,
  found: Translation | undefined,
): Template {
  if (found) return compile(found.text);
  return plural !== undefined && count !== 1 ? compile(plural) : template;
}

function formatted(content: Content, found: Translation | undefined, setting: Setting): string {
  const attempt = (source: string, language: string): string | undefined => {
    const pairs = variablesOf(source).flatMap((name) => {
      const value = lookup(content, name.split('.'), setting.context);
      if (value === MISSING) return [];
      const isNative = isDate(value) || ['number', 'bigint', 'string'].includes(typeof value);
      return [[name, isNative ? value : show(value, setting)]];
    });
    return formatMessage(source, language, Object.fromEntries(pairs) as Values);
  };
  const native = textSources.get(content.domain)?.nativeLanguage ?? 'en';
  return (found && attempt(found.text, found.locale)) ?? attempt(content.source, native) ?? content.source;
}

/** The text of a message, by the translation that was found for it. Never throws. */
export function render(
  content: Content,
  found: Translation | undefined,
  locale: string | undefined,
  outer: Values,
  isHtml = false,
): string {
  if (nesting >= LIMITS.depth) return '[Too deep]';
  const { join = ', ', parts } = content.extras;
  const setting = { locale, context: contextFor(content, outer), join, isHtml };
  nesting++;
  try {
    let text =
      content.kind === 'mf'
        ? formatted(content, found, setting)
        : fill(templateOf(content, found), content, setting);
    if (parts) text += parts.map((part) => part.render(locale, setting.context, isHtml)).join('');
    return cut(text, LIMITS.text);
  } finally {
    nesting--;
  }
}

/** The same text, escaped. Escaping joins the pieces of a string, so it is left out when none of them needs it. */
export function renderEscaped(
  content: Content,
  found: Translation | undefined,
  locale: string | undefined,
  context: Values,
  escape: (text: string) => string,
): string {
  const isSimple = content.kind !== 'mf' && content.extras.parts === undefined && !content.computed?.size;
  return (
    (isSimple && fillPlain(templateOf(content, found), content.values)) ||
    escape(render(content, found, locale, context))
  );
}
