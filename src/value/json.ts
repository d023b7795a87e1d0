import { cached } from '../support/cache';
import { LIMITS } from '../support/limits';
import { numberText } from './number';
import { isPlainText } from './plain';
import { moreItems, moreKeys, unwrap } from './view';
import { cut, failed, read, type Values } from './values';

// JSON allows these bare, but terminals obey them and some readers split lines at them.
const STILL_UNSAFE = /[\x7f-\x9f\u2028\u2029]/g;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** `text` as it stands between the quotes of a JSON string. */
export function escapeJson(text: string): string {
  if (isPlainText(text)) return text;
  return JSON.stringify(text).slice(1, -1).replace(STILL_UNSAFE, unicodeEscape);
}

export function quote(text: string): string {
  return `"${escapeJson(text)}"`;
}

/** `"key":`, escaped once. */
export const member = cached((key) => `${quote(cut(key, LIMITS.cacheKey))}:`);

/** Writes any value as JSON that parses. One walk shares one allowance of characters. */
export class JsonWalk {
  room: number = LIMITS.text;
  readonly #locale: string | undefined;
  #ancestors: object[] | undefined;

  constructor(locale: string | undefined) {
    this.#locale = locale;
  }

  value(value: unknown): string {
    switch (typeof value) {
      case 'string': {
        const kept = cut(value, Math.max(this.room, 100));
        this.room -= kept.length;
        return quote(kept);
      }
      case 'number':
        return Number.isFinite(value) ? numberText(value) : `"${value}"`;
      case 'boolean':
        return value ? 'true' : 'false';
      case 'object':
        return value === null ? 'null' : this.#object(value);
      case 'undefined':
        return 'null';
      case 'function':
        return this.value(`[Function ${String(read(value, 'name') || 'anonymous')}]`);
      default:
        return this.value(String(value)); // a BigInt stays exact only as a string
    }
  }

  #object(object: object): string {
    const ancestors = (this.#ancestors ??= []);
    if (ancestors.includes(object)) return '"[Circular]"';
    if (ancestors.length >= LIMITS.depth) return '"[Too deep]"';
    ancestors.push(object);
    try {
      const view = unwrap(object, this.#locale);
      if (typeof view !== 'object' || view === null) return this.value(view);
      return Array.isArray(view) ? this.#list(view) : this.record(view as Values);
    } catch (error) {
      return this.value(failed('reading a value', error));
    } finally {
      ancestors.pop();
    }
  }

  #list(items: readonly unknown[]): string {
    const parts: string[] = [];
    while (parts.length < items.length && parts.length < LIMITS.breadth && this.room > 0) {
      this.room -= 8;
      parts.push(this.value(items[parts.length]));
    }
    if (items.length > parts.length) parts.push(`"${moreItems(items.length - parts.length)}"`);
    // Unlike `+`, joining lets go of the pieces, which in a large value would fill the heap.
    return `[${parts.join(',')}]`;
  }

  /** The own members of `object`. `lazy` gives the value of a member that is a function. */
  record(object: Values, lazy?: { resolve(key: string): unknown }): string {
    const keys = Object.keys(object);
    let json = '';
    let index = 0;
    for (; index < keys.length && index < LIMITS.breadth && this.room > 0; index++) {
      const key = keys[index] as string;
      let value = read(object, key);
      if (typeof value === 'function' && lazy) value = lazy.resolve(key);
      this.room -= key.length + 8;
      if (value !== undefined) json += (json === '' ? member(key) : `,${member(key)}`) + this.value(value);
    }
    const rest = keys.length - index;
    return rest > 0 ? `{${json}${json && ','}"${moreKeys(rest).join('":"')}"}` : `{${json}}`;
  }
}

export function toJson(value: unknown, locale?: string): string {
  return new JsonWalk(locale).value(value);
}
