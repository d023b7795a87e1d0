// A message with no more in it than its text shows, which can still be translated for whoever reads it.
import { USUAL_SECRETS } from '../value/secrets';
import { show } from '../value/show';
import { has, isDate, isObject, isRenderable, type Renderable, type Values } from '../value/values';
import { hasToJson, isPlainDate } from '../value/view';
import { serializerFor } from '../value/serializers';
import { type Content, type Fields, MISSING, shownKeys, slotsOf } from './content';
import { inputOf, isFillable, modified, valueAt } from './fill';
import { INTL_NAMES } from './intl';
import { customModifiers, type Setting } from './modifiers';
import { settingOf, templateOf, translationOf } from './render';
import { compile, type Slot } from './template';

type Trim = (message: Renderable, context: Values) => Renderable;

/** Whether a modifier can wait for the reader: it follows their locale, or leaves nothing of this value out. */
function canWait(modifier: string, value: unknown): boolean {
  const name = modifier.split('(', 1)[0] as string;
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const own = customModifiers.get(name);
  if (value == null || typeof value === 'boolean') return true;
  if (own) return (isNumber || isDate(value)) && own.length > 2; // its third parameter is the locale
  if (INTL_NAMES.includes(name) || /^(?:\/\/|=|HTML)/.test(name)) return true;
  return isNumber && /^(?:BYTES|%.*[^sS])$/.test(name);
}

/** A value in a form that shows the same text, and holds no more. */
function essenceOf(value: unknown, setting: Setting, trim: Trim): unknown {
  const single = (item: unknown): unknown => {
    if (isRenderable(item)) return trim(item, setting.context);
    const isStorable = isObject(item) ? isPlainDate(item) : !/function|symbol/.test(typeof item);
    return isStorable ? item : show([item], setting);
  };
  try {
    if (isObject(value) && serializerFor(value)) return show(value, setting);
    if (!Array.isArray(value)) return single(value);
    return hasToJson(value) ? show(value, setting) : Array.from(value, single);
  } catch {
    return show(value, setting); // which says what is wrong with it
  }
}

/** The modifiers of a placeholder that have to run now, and what they give. */
function resultOf(
  slot: Slot,
  content: Content,
  setting: Setting,
  trim: Trim,
): [modifiers: string, value: unknown] | undefined {
  const [value, done] = inputOf(slot, content, setting);
  if (value === MISSING || !isFillable(slot, done)) return undefined;
  const count = Math.max(done, slot.modifiers.findLastIndex((modifier) => !canWait(modifier, value)) + 1);
  const result = modified(slot, value, setting, done, count);
  if (done === 0 && typeof value === 'string' && typeof result === 'string' && result.includes(value))
    return ['', value];
  const isListed = result instanceof Set && slot.modifiers[count]?.startsWith('LIST');
  const kept = isListed ? [...result] : result;
  // Of an object only its essence is stored, which the waiting modifiers may read in another way.
  if (count < slot.steps.length && isObject(kept) && !isRenderable(kept)) {
    const textOf = (input: unknown): string =>
      show(modified(slot, input, setting, count, slot.steps.length), setting);
    const text = textOf(kept);
    if (text !== textOf(essenceOf(kept, setting, trim))) return [slot.modifiers.join(' '), text];
  }
  return [slot.modifiers.slice(0, count).join(' '), kept];
}

/** By name, what the placeholders of the source text and of the reader's translation show. */
function resultsOf(
  content: Content,
  setting: Setting,
  translated: readonly Slot[],
  trim: Trim,
): Map<string, Map<string, unknown>> {
  const results = new Map(shownKeys(content).map((key) => [key, new Map<string, unknown>()]));
  if (!has(content.values, '_count')) results.delete('_count');
  if (content.kind === 'mf') {
    for (const [key, result] of results) result.set('', valueAt(content, key.split('.'), setting));
    return results;
  }
  for (const slot of [...slotsOf(content), ...translated]) {
    const result = results.has(slot.key) ? resultOf(slot, content, setting, trim) : undefined;
    if (result) results.get(slot.key)?.set(...result);
  }
  return results;
}

/** `trim` does the same for the messages inside this one. */
export function trimmed(content: Content, locale: string | undefined, outer: Values, trim: Trim): Fields {
  const { msgctxt, plural, count, tags, join, details, parts, secrets = USUAL_SECRETS } = content.extras;
  const found = translationOf(content, locale, outer);
  const setting = settingOf(content, found, locale, outer, secrets);
  const essence = (value: unknown): unknown => essenceOf(value, setting, trim);

  const values: [string, unknown][] = [];
  const applied: [string, string[]][] = [];
  for (const [key, results] of resultsOf(content, setting, templateOf(content, found).slots, trim)) {
    if (results.size === 0 || results.get('') === MISSING) continue;
    if (results.size === 1 && results.has('')) {
      values.push([key, essence(results.get(''))]);
    } else {
      // A list inside a list is stored as plain JSON, which has no Dates or Messages.
      const asTexts = (result: unknown): unknown =>
        Array.isArray(result) ? result.map((item) => show([item], setting)) : result;
      values.push([key, [...results.values()].map(essence).map(asTexts)]);
      applied.push([key, [...results.keys()]]);
    }
  }
  const markers = [content.template, compile(plural ?? '')].flatMap((template) => template.markers);
  const context = markers
    // An object chooses no translation.
    .filter((marker) => Object.hasOwn(setting.context, marker) && !isObject(setting.context[marker]))
    .map((marker) => [marker, essence(setting.context[marker])]);
  return {
    source: content.source,
    values: Object.fromEntries(values),
    extras: {
      ...{ msgctxt, plural, count, tags, join, details },
      context: Object.fromEntries(context) as Values,
      parts: parts?.map((part) => trim(part, setting.context)),
      applied: applied.length > 0 ? Object.fromEntries(applied) : undefined,
    },
  };
}
