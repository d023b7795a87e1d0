import { callable, isList, record, refuse } from '../support/check';
import { lazy } from '../support/lazy';
import { hasBrand, shared } from '../support/shared';
import { escapeHtml, show } from '../value/show';
import {
  copyOf,
  has,
  isDate,
  isObject,
  isRenderable,
  MESSAGE,
  NO_VALUES,
  type Values,
} from '../value/values';
import { ambient, DEFAULT_DOMAIN, scopeLocale, textSources } from './ambient';
import { type Extras as AnyExtras, type Kind, lookup, MISSING, resolve, shownKeys } from './content';
import { intake } from './intake';
import { customModifiers, isFreeModifierName, type Modifier } from './modifiers';
import type { AnyValues } from './placeholders';
import { textOf } from './render';
import { encodeValues, type StoredMessage } from './stored';
import { hasTag } from './tags';
import { compile, literal, type Template } from './template';

export type Extras = AnyExtras<Message>;

const restoring = lazy((): typeof import('./restore') => require('./restore'));

export const NO_EXTRAS: Extras = shared('noExtras', () => Object.freeze({}));
export const NO_TAGS: readonly string[] = Object.freeze([]);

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
  /** @internal */
  computed: Map<string, unknown> | undefined;

  /** @internal */
  constructor(kind: Kind, source: string, values: Values, domain: string, extras: Extras) {
    this.domain = domain;
    this.values = values;
    this.kind = kind;
    this.source = source;
    this.template = kind === 'template' || kind === 'gettext' ? compile(source) : literal(source);
    this.extras = extras;
    this.computed = undefined;
  }

  /** Recognises the messages of every installed copy of the package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return hasBrand(value, MESSAGE);
  }

  /** The message that `toJSON()` described. Takes the object or its JSON text. */
  static fromJSON(json: unknown): Message {
    const { checkStored, decodeValues } = restoring();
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
    const parts = others.map((other: unknown) => {
      if (isRenderable(other)) return other as Message;
      // An object stays a value, for redaction to see.
      if (isObject(other))
        return new Message('template', '{value}', { value: other }, this.domain, NO_EXTRAS);
      return new Message('literal', String(other), NO_VALUES, this.domain, NO_EXTRAS);
    });
    return this.copy(this.values, { parts: [...(this.extras.parts ?? []), ...parts] });
  }

  /** A copy with more values, or other ones under the same names. */
  clone(values: AnyValues = NO_VALUES): Message {
    return this.withValues(record(values, 'message.clone'));
  }

  /** @internal */
  withValues(given: object): Message {
    const { values: added, members } = intake(given, this);
    const isReplaced = (path: string): boolean => Object.hasOwn(added, path.split('.', 1)[0] as string);
    const kept = Object.entries(this.extras.members ?? {}).filter(([path]) => !isReplaced(path));
    const extras =
      members || this.extras.members ? { members: { ...Object.fromEntries(kept), ...members } } : NO_EXTRAS;
    const copy = this.copy({ ...copyOf(this.values), ...added }, extras);
    if (Object.keys(added).some((key) => has(this.values, key))) {
      copy.computed = new Map([...(this.computed ?? [])].filter(([path]) => !isReplaced(path)));
    }
    return copy;
  }

  /** A copy that holds only the values and context that its text shows: what is safe to store for a reader. */
  trimmed(): Message {
    const context = { ...this.#ambientContext(), ...this.extras.context };
    const audience = { locale: 'C', context, join: this.extras.join ?? ', ' };
    const essence = (value: unknown): unknown => {
      if (isRenderable(value))
        return (value as Message).copy((value as Message).values, { context }).trimmed();
      if (typeof value !== 'object' || value === null)
        return typeof value === 'symbol' ? String(value) : value;
      return isDate(value) ? value : show(value, audience);
    };
    const values = shownKeys(this)
      .map((key) => [key, lookup(this, key.split('.'), context)] as const)
      .filter(([key, value]) => value !== MISSING && (key !== '_count' || has(this.values, key)))
      .map(([key, value]) => [key, isList(value) ? value.map(essence) : essence(value)]);
    const markers = this.template.markers.filter((marker) => Object.hasOwn(context, marker));
    return new Message(this.kind, this.source, Object.fromEntries(values) as Values, this.domain, {
      ...this.extras,
      members: undefined,
      context: Object.fromEntries(markers.map((marker) => [marker, essence(context[marker])])),
      parts: this.extras.parts?.map(essence) as Message[] | undefined,
    });
  }

  /** The message untranslated, in a form that `Message.fromJSON()` takes. Lazy values are computed. */
  toJSON(): StoredMessage {
    const { context, parts, tags, members, msgctxt, plural, count, join } = this.extras;
    const values = Object.keys(this.values).map((key) => [key, this.resolve(key)]);
    const named = (members ? shownKeys(this) : [])
      .map((key) => [key, lookup(this, key.split('.'), NO_VALUES)])
      .filter(([key, value]) => value !== MISSING && key !== '_count');
    const stored: StoredMessage = {
      msgid: this.source,
      kind: this.kind === 'gettext' ? undefined : this.kind,
      domain: this.domain === DEFAULT_DOMAIN ? undefined : this.domain,
      ...{ msgctxt, plural, count, join },
      values: encodeValues(Object.fromEntries([...values, ...named]) as Values),
      context: context && encodeValues(context),
      tags: tags?.length ? [...tags] : undefined,
      parts: parts?.map((part) => part.toJSON()),
    };
    return Object.fromEntries(
      Object.entries(stored).filter(([, value]) => value !== undefined),
    ) as StoredMessage;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return { msgid: this.msgid, domain: this.domain, values: this.values };
  }

  /** @internal */
  get [MESSAGE](): true {
    return true;
  }

  /** @internal */
  copy(values: Values, extras: Extras): Message {
    const merged = extras === NO_EXTRAS ? this.extras : { ...this.extras, ...extras };
    const copy = new Message(this.kind, this.source, values, this.domain, merged);
    if (values !== NO_VALUES) copy.computed = this.computed ??= new Map();
    return copy;
  }

  /** @internal For a message that nobody else has seen yet: takes a copy of what `given` shows as its values. */
  take(given: object): this {
    const { values, members } = intake(given, this);
    const draft = this as { values: Values; extras: Extras };
    draft.values = values;
    if (members) draft.extras = { ...this.extras, members };
    return this;
  }

  /** @internal A value by name, computed if it is lazy. */
  resolve(name: string): unknown {
    return resolve(this, name);
  }

  /** @internal The text in `locale`, or without one in the process's. Never throws. */
  render(locale: string | undefined, context: Values = NO_VALUES, isHtml = false): string {
    return textOf(this, locale, context, undefined, isHtml);
  }

  #ambientContext(): Values {
    const domain = textSources.get(this.domain)?.context;
    const state = ambient();
    const scope = state?.scope?.context ?? state?.context;
    return (domain && scope ? domain.merge(scope) : (domain ?? scope))?.resolved().values ?? NO_VALUES;
  }
}
