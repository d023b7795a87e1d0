import { callable, record, refuse } from '../support/check';
import { LIMITS } from '../support/limits';
import { hasBrand } from '../support/shared';
import { DEFAULT_DOMAIN, scopeLocale, storage, textSources, type Translation } from './ambient';
import { force } from './context';
import { fill, MISSING } from './fill';
import { formatMessage, variablesOf } from './message-format';
import { customModifiers, isFreeModifierName, type Modifier } from './modifiers';
import type { AnyValues } from './placeholders';
import { escapeHtml, show } from './show';
import { checkStored, decodeValues, encodeValues, type StoredMessage } from './stored';
import { compile, literal, type Template } from './template';
import { copyOf, cut, failed, has, isRenderable, MESSAGE, NO_VALUES, read, type Values } from './values';

/** `literal` and `template` come from plain strings and are never translated. */
export type Kind = 'literal' | 'template' | 'gettext' | 'mf';

/** What most messages do without, kept apart so that making one stays cheap. */
export interface Extras {
  readonly msgctxt?: string;
  readonly plural?: string;
  readonly count?: number;
  readonly tags?: readonly string[];
  readonly context?: Values;
  readonly join?: string;
  readonly parts?: readonly Message[];
}

export const NO_EXTRAS: Extras = Object.freeze({});
export const NO_TAGS: readonly string[] = Object.freeze([]);

export function hasTag(tags: readonly string[], tag: string | RegExp): boolean {
  return typeof tag === 'string' ? tags.includes(tag) : tags.some((own) => own.search(tag) >= 0);
}

let nesting = 0;

/** A text with its values, translated only when it is shown. Made by `__()` and its family. */
export class Message {
  /** The name of the text domain whose catalogs translate it. */
  readonly domain: string;
  /** The values as given: a lazy one is still a function. */
  readonly values: Values;
  /** @internal */ readonly kind: Kind;
  /** @internal */ readonly source: string;
  /** @internal */ readonly template: Template;
  /** @internal */ readonly extras: Extras;
  /** @internal Results of lazy values by path, shared with copies so that each is called once. */
  computed: Map<string, unknown> | undefined;

  /** @internal */
  constructor(kind: Kind, source: string, values: Values, domain: string, extras: Extras) {
    this.domain = domain;
    this.values = values;
    this.kind = kind;
    this.source = source;
    this.template = kind === 'literal' || kind === 'mf' ? literal(source) : compile(source);
    this.extras = extras;
    this.computed = undefined;
  }

  /** Recognises the messages of every installed copy of the package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return hasBrand(value, MESSAGE);
  }

  /** The message that `toJSON()` described. Takes the object or its JSON text. */
  static fromJSON(json: unknown): Message {
    const { msgid, kind, domain, values, context, parts, msgctxt, plural, count, tags, join } =
      checkStored(json);
    const decode = (stored: Values): Values => decodeValues(stored, Message.fromJSON);
    return new Message(kind ?? 'gettext', msgid, decode(values ?? NO_VALUES), domain ?? DEFAULT_DOMAIN, {
      ...{ msgctxt, plural, count, tags, join },
      context: context && decode(context),
      parts: parts?.map(Message.fromJSON),
    });
  }

  /** Adds a modifier for all templates. Its name is in capitals, like the built-in ones. */
  static addModifier(name: string, modifier: Modifier): void {
    if (!isFreeModifierName(name))
      refuse('Message.addModifier', name, 'a name in capitals that is not built in');
    customModifiers.set(name, callable<Modifier>()(modifier, 'Message.addModifier'));
  }

  /** The source text, without context markers. */
  get msgid(): string {
    return this.template.msgid;
  }

  /** Labels to select by. A report of this message carries them too. */
  get tags(): readonly string[] {
    return this.extras.tags ?? NO_TAGS;
  }

  /** Whether a tag equals the string or matches the pattern. */
  taggedWith(tag: string | RegExp): boolean {
    return hasTag(this.tags, tag);
  }

  /** The text in `locale`, else the scope's locale, else the process's. */
  toString(locale?: string): string {
    return this.render(locale ?? scopeLocale(), this.#ambientContext());
  }

  /** Like `toString()`, with all of the text escaped for HTML. */
  toHTML(locale?: string): string {
    return escapeHtml(this.render(locale ?? scopeLocale(), this.#ambientContext(), true));
  }

  /** The source text with the values filled in. */
  untranslated(): string {
    return this.toString('C');
  }

  /** A message that shows this one and then the others, each in its own translation. */
  concat(...others: readonly (Message | string)[]): Message {
    const parts = others.map((other) =>
      isRenderable(other) ? other : new Message('literal', String(other), NO_VALUES, this.domain, NO_EXTRAS),
    );
    return this.copy(this.values, { parts: [...(this.extras.parts ?? []), ...parts] });
  }

  /** A copy with more values, or other ones under the same names. */
  clone(values: AnyValues = NO_VALUES): Message {
    const added = copyOf(record(values, 'message.clone'));
    const copy = this.copy({ ...copyOf(this.values), ...added }, NO_EXTRAS);
    const isReplaced = (path: string): boolean => Object.hasOwn(added, path.split('.', 1)[0] as string);
    if (Object.keys(added).some((key) => has(this.values, key))) {
      copy.computed = new Map([...(this.computed ?? [])].filter(([path]) => !isReplaced(path)));
    }
    return copy;
  }

  /** A copy that holds only the values and context that its text shows: what is safe to store for a reader. */
  trimmed(): Message {
    const context = { ...this.#ambientContext(), ...this.extras.context };
    const audience = { locale: 'C', context, join: this.join };
    const essence = (value: unknown): unknown => {
      if (isRenderable(value))
        return (value as Message).copy((value as Message).values, { context }).trimmed();
      if (typeof value !== 'object' || value === null)
        return typeof value === 'symbol' ? String(value) : value;
      return Object.prototype.toString.call(value) === '[object Date]' ? value : show(value, audience);
    };
    const values = this.shownKeys()
      .map((key) => [key, this.lookup(key.split('.'), context)] as const)
      .filter(([key, value]) => value !== MISSING && (key !== '_count' || has(this.values, key)))
      .map(([key, value]) => [key, Array.isArray(value) ? value.map(essence) : essence(value)]);
    const markers = this.template.markers.filter((marker) => Object.hasOwn(context, marker));
    return new Message(this.kind, this.source, Object.fromEntries(values) as Values, this.domain, {
      ...this.extras,
      context: Object.fromEntries(markers.map((marker) => [marker, essence(context[marker])])),
      parts: this.extras.parts?.map(essence) as Message[] | undefined,
    });
  }

  /** The message untranslated, in a form that `Message.fromJSON()` takes. Lazy values are computed. */
  toJSON(): StoredMessage {
    const { context, parts, tags, ...rest } = this.extras;
    const keys = Object.keys(this.values);
    const stored: StoredMessage = {
      msgid: this.source,
      kind: this.kind === 'gettext' ? undefined : this.kind,
      domain: this.domain === DEFAULT_DOMAIN ? undefined : this.domain,
      ...rest,
      values: encodeValues(Object.fromEntries(keys.map((key) => [key, this.resolve(key)]))),
      context: context && encodeValues(context),
      tags: tags?.length ? [...tags] : undefined,
      parts: parts?.map((part) => part.toJSON()),
    };
    return Object.fromEntries(
      Object.entries(stored).filter(([, value]) => value !== undefined),
    ) as StoredMessage;
  }

  /** @internal */
  get [MESSAGE](): true {
    return true;
  }

  /** @internal */
  get join(): string {
    return this.extras.join ?? ', ';
  }

  /** @internal The dotted names that the source text shows. */
  shownKeys(): string[] {
    if (this.kind === 'mf') return variablesOf(this.source);
    const { plural } = this.extras;
    return [...this.template.slots, ...(plural === undefined ? [] : compile(plural).slots)].map(
      (slot) => slot.key,
    );
  }

  /** @internal */
  copy(values: Values, extras: Extras): Message {
    const merged = extras === NO_EXTRAS ? this.extras : { ...this.extras, ...extras };
    const copy = new Message(this.kind, this.source, values, this.domain, merged);
    if (values !== NO_VALUES) copy.computed = this.computed ??= new Map();
    return copy;
  }

  /** @internal A value by name, computed if it is lazy. */
  resolve(name: string): unknown {
    return this.#member(this.values, name, name);
  }

  /** @internal */
  lookup(path: readonly string[], context: Values): unknown {
    const key = path.join('.');
    if (this.computed?.has(key)) return this.computed.get(key);
    try {
      if (has(this.values, key)) return this.resolve(key);
      if (key === '_count') return this.extras.count ?? MISSING;
      const isContext = path[0] === '_context';
      let value: unknown = isContext ? context : this.values;
      for (let index = isContext ? 1 : 0; index < path.length; index++) {
        const name = path[index] as string;
        if (value == null || !has(Object(value) as object, name)) return MISSING;
        value = this.#member(Object(value) as object, name, path.slice(0, index + 1).join('.'));
      }
      return value;
    } catch (error) {
      return failed(`reading the value "${key}"`, error);
    }
  }

  /** @internal */
  translation(locale: string | undefined, context: Values): Translation | undefined {
    if (this.kind === 'literal' || this.kind === 'template') return undefined;
    const { msgid, markers } = this.template;
    const { msgctxt, plural, count } = this.extras;
    const many = plural === undefined ? undefined : compile(plural);
    const query = {
      msgid,
      msgctxt,
      plural: many?.msgid,
      count,
      markers: many ? [...markers, ...many.markers] : markers,
    };
    return textSources.get(this.domain)?.find(query, locale, this.#over(context));
  }

  /** @internal The text in `locale`, or without one in the process's. Never throws. */
  render(locale: string | undefined, context: Values = NO_VALUES, isHtml = false): string {
    return this.renderAs(this.translation(locale, context), locale, context, isHtml);
  }

  /** @internal */
  renderAs(
    found: Translation | undefined,
    locale: string | undefined,
    outer: Values,
    isHtml = false,
  ): string {
    if (nesting >= LIMITS.depth) return '[Too deep]';
    const context = this.#over(outer);
    const { plural, count, parts } = this.extras;
    nesting++;
    try {
      let text: string;
      if (this.kind === 'mf') text = this.#format(found, locale, context);
      else if (found) text = fill(compile(found.text), this, locale, context, isHtml);
      else if (plural !== undefined && count !== 1)
        text = fill(compile(plural), this, locale, context, isHtml);
      else text = fill(this.template, this, locale, context, isHtml);
      if (!parts) return text;
      return cut(text + parts.map((part) => part.render(locale, context, isHtml)).join(''), LIMITS.text);
    } finally {
      nesting--;
    }
  }

  #format(found: Translation | undefined, locale: string | undefined, context: Values): string {
    const attempt = (source: string, language: string): string | undefined => {
      const pairs = variablesOf(source).flatMap((name) => {
        const value = this.lookup(name.split('.'), context);
        if (value === MISSING) return [];
        const isDate = Object.prototype.toString.call(value) === '[object Date]';
        const isNative = isDate || ['number', 'bigint', 'string'].includes(typeof value);
        return [[name, isNative ? value : show(value, { locale, context, join: this.join })]];
      });
      return formatMessage(source, language, Object.fromEntries(pairs) as Values);
    };
    const native = textSources.get(this.domain)?.nativeLanguage ?? 'en';
    return cut(
      (found && attempt(found.text, found.locale)) ?? attempt(this.source, native) ?? this.source,
      LIMITS.text,
    );
  }

  #member(owner: object, name: string, path: string): unknown {
    const value = read(owner, name);
    if (typeof value !== 'function') return value;
    // A translation is data: it may not call a method that the source text does not, such as {list.pop}.
    if (owner !== this.values && !this.shownKeys().some((key) => `${key}.`.startsWith(`${path}.`)))
      return MISSING;
    const computed = (this.computed ??= new Map());
    if (!computed.has(path)) computed.set(path, force(path, value, owner));
    return computed.get(path);
  }

  #over(context: Values): Values {
    return this.extras.context ? { ...context, ...this.extras.context } : context;
  }

  #ambientContext(): Values {
    const domain = textSources.get(this.domain)?.context;
    const scope = storage.getStore()?.context;
    return (domain && scope ? domain.merge(scope) : (domain ?? scope))?.resolved().values ?? NO_VALUES;
  }
}
