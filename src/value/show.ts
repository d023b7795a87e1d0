import { LIMITS } from '../support/limits';
import { replaceEach } from '../support/escape';
import { withoutPasswords } from './credentials';
import { toJson } from './json';
import { logTextOf } from './redaction';
import type { Secrets } from './secrets';
import { serializerFor } from './serializers';
import {
  cut,
  failed,
  isDate,
  isError,
  isMoreItems,
  isObject,
  isRenderable,
  keysOf,
  messageOf,
  moreItems,
  read,
  type Values,
} from './values';
import { hasToJson, standardView, viewOf } from './view';

/** Whom a text is made for. */
export interface Audience {
  readonly locale: string | undefined;
  readonly context: Values;
  /** What stands between the items of an array. */
  readonly join: string;
  /** What is kept out, if the text is for a log. */
  readonly secrets?: Secrets;
}

/** Its `toString()` is trusted only where nothing of it is meant to stay unseen. */
function describesItself(value: object): boolean {
  if (isDate(value) || ArrayBuffer.isView(value)) return false;
  if (typeof value.toString !== 'function' || value.toString === Object.prototype.toString) return false;
  const view = viewOf(value);
  if (hasToJson(value)) {
    const keys = keysOf(value);
    const isKept = (key: string): boolean => isObject(view) && read(view, key) === read(value, key);
    if (keys.length === 0 || !keys.every(isKept)) return false;
  } else if (view !== value && standardView(value) === undefined) {
    return false;
  }
  return !String(value).startsWith('[object '); // the plain object of another realm
}

function showList(items: readonly unknown[], audience: Audience): string {
  let text = '';
  let index = 0;
  for (; index < items.length && text.length < LIMITS.text; index++) {
    const item = items[index];
    if (index >= LIMITS.breadth && !(index + 1 === items.length && isMoreItems(item))) break;
    text += (index > 0 ? audience.join : '') + (Array.isArray(item) ? toJson(item) : show(item, audience));
  }
  return index < items.length ? text + audience.join + moreItems(items.length - index) : text;
}

/** Any value as it reads inside a sentence. Never throws. For a log, pass what `Redaction.ifNeeded()` gives. */
export function show(value: unknown, audience: Audience): string {
  if (typeof value === 'string') return cut(value, LIMITS.text);
  if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return String(value);
  try {
    if (isObject(value) && !serializerFor(value)) {
      if (isRenderable(value)) {
        const { secrets, locale, context } = audience;
        return secrets ? logTextOf(value, secrets, locale, context) : value.render(locale, context);
      }
      if (isError(value)) return cut(withoutPasswords(messageOf(value)), LIMITS.text);
      if (Array.isArray(value) && !hasToJson(value)) return showList(value, audience);
      if (describesItself(value))
        return cut(audience.secrets?.text(String(value)) ?? String(value), LIMITS.text);
    }
    const json = toJson(value, audience.locale);
    return json.startsWith('"') ? (JSON.parse(json) as string) : json;
  } catch (error) {
    return failed('showing a value', error);
  }
}

export function escapeHtml(text: string): string {
  return replaceEach(text, /[&<>"']/g, (character) => HTML_ENTITIES[character] as string);
}

const HTML_ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
