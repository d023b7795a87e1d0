import { callable, record, refuse } from '../support/check';
import { maybeOlder } from '../support/older-copies';
import { hasBrand, shared } from '../support/shared';
import type { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { escapeHtml } from '../value/show';
import {
  copyOf,
  has,
  isObject,
  isRenderable,
  MESSAGE,
  NO_VALUES,
  type Renderable,
  type Values,
} from '../value/values';
import { ambientContext, DEFAULT_DOMAIN, scopeLocale } from './ambient';
import {
  type Extras as AnyExtras,
  type Fields,
  type Kind,
  lookup,
  MISSING,
  resolve,
  shownKeys,
} from './content';
import { intake } from './intake';
import { customModifiers, isFreeModifierName, type Modifier } from './modifiers';
import type { AnyValues } from './placeholders';
import { redacted } from './redact';
import { formatterOf, textOf } from './render';
import { encodeValues, type StoredMessage } from './stored';
import { hasTag } from './tags';
import { compile, literal, type Template } from './template';
import { trimmed } from './trim';

export type Extras = AnyExtras<Message>;

export const NO_EXTRAS: Extras = shared('noExtras', () => Object.freeze({}));
export const NO_TAGS: readonly string[] = Object.freeze([]);

/** A text with its values, translated only when it is shown. Made by `__()` and its family. */
export class Message {
  /**
   * The message that `toJSON()` described. Takes the object or its JSON text.
   * @example
   * const message = Message.fromJSON(JSON.stringify(__x('hello {name}', { name: 'Ada' })));
   */
  declare static fromJSON: (json: unknown) => Message; // restore.ts adds it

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

  /**
   * Adds a modifier for all templates. Its name is in capitals, like the built-in ones.
   * @example
   * Message.addModifier('UPPER', (value) => String(value).toUpperCase()); // {name UPPER}
   */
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

  /**
   * Whether a tag equals the string or matches the pattern.
   * @example
   * __x('saved', {}, { tags: 'audit' }).taggedWith('audit'); // true
   */
  taggedWith(tag: string | RegExp): boolean {
    return hasTag(this.tags, tag);
  }

  /**
   * The text in `locale`, else the scope's locale, else the process's.
   * @example
   * __x('hello {name}', { name: 'Ada' }).toString('de');
   */
  toString(locale?: string): string {
    return this.render(locale ?? scopeLocale(), ambientContext(this.domain));
  }

  /**
   * Like `toString()`, with all of the text escaped for HTML.
   * @example
   * __x('hello {name}', { name: '<b>' }).toHTML(); // hello &lt;b&gt;
   */
  toHTML(locale?: string): string {
    return escapeHtml(this.render(locale ?? scopeLocale(), ambientContext(this.domain), true));
  }

  /**
   * The source text with the values filled in.
   * @example
   * __x('hello {name}', { name: 'Ada' }).untranslated(); // hello Ada
   */
  untranslated(): string {
    return this.toString('C');
  }

  /**
   * A message that shows this one and then the others, each in its own translation.
   * @example
   * __('cannot save').concat(': ', __('the disk is full'));
   */
  concat(...others: readonly (Message | string)[]): Message {
    const parts = others.map((other: unknown) => {
      if (isRenderable(other)) return other as Message;
      // An object stays a value, for redaction to see.
      if (isObject(other))
        return new Message('template', '{value}', { value: other }, this.domain, NO_EXTRAS);
      return new Message('literal', String(other), NO_VALUES, this.domain, NO_EXTRAS);
    });
    return this.copy(this.values, { parts: [...(this.extras.parts ?? []), ...parts], atCall: undefined });
  }

  /**
   * A copy with more values, or other ones under the same names.
   * @example
   * __x('hello {name}', { name: 'Ada' }).clone({ name: 'Grace' });
   */
  clone(values: AnyValues = NO_VALUES): Message {
    return this.withValues(record(values, 'message.clone'));
  }

  /** @internal */
  withValues(given: object): Message {
    const { values: added, members } = intake(given, this);
    const isReplaced = (path: string): boolean => Object.hasOwn(added, path.split('.', 1)[0] as string);
    const kept = <T>(byPath: Readonly<Record<string, T>> | undefined): Record<string, T> | undefined =>
      byPath && Object.fromEntries(Object.entries(byPath).filter(([path]) => !isReplaced(path)));
    const extras: Extras = {
      members: members ? { ...kept(this.extras.members), ...members } : kept(this.extras.members),
      applied: kept(this.extras.applied),
      reached: undefined,
      atCall: undefined,
    };
    const copy = this.copy(
      { ...copyOf(this.values), ...added },
      this.extras === NO_EXTRAS && !members ? NO_EXTRAS : extras,
    );
    if (Object.keys(added).some((key) => has(this.values, key))) {
      copy.computed = new Map([...(this.computed ?? [])].filter(([path]) => !isReplaced(path)));
    }
    return copy;
  }

  /**
   * A copy that holds only what its text shows in a log: what is safe to store for a reader. It can still be
   * translated, so it keeps the values of all its plural forms and variants. A modifier that shows only a part of its
   * value runs now, in `locale` or else the scope's.
   * @example
   * JSON.stringify(__x('hello {user.name}', { user }).trimmed()); // has the name, and no more of the user
   */
  trimmed(locale: string | undefined = scopeLocale()): Message {
    const trim = (message: Renderable, context: Values): Message =>
      withFields(message as Message, trimmed(message as Message, locale, context, trim));
    return trim(this, ambientContext(this.domain));
  }

  /**
   * The message untranslated, in a form that `Message.fromJSON()` takes. Lazy values are computed.
   * @example
   * const stored = JSON.stringify(__x('hello {name}', { name: 'Ada' }));
   */
  toJSON(): StoredMessage {
    const { context, parts, tags, members, msgctxt, plural, count, join, applied } = this.extras;
    const values = Object.keys(this.values).map((key) => [key, this.resolve(key)]);
    const named = (members ? shownKeys(this) : [])
      .map((key) => [key, lookup(this, key.split('.'), NO_VALUES)])
      .filter(([key, value]) => value !== MISSING && key !== '_count');
    const stored: StoredMessage = {
      msgid: this.source,
      kind: this.kind === 'gettext' ? undefined : this.kind,
      domain: this.domain === DEFAULT_DOMAIN ? undefined : this.domain,
      ...{ msgctxt, plural, count, join, applied },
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

  /** @internal The text for a log. */
  logText(secrets: Secrets, locale: string | undefined, context: Values): string {
    return textOf(this, locale, context, secrets);
  }

  /** @internal Itself, or a copy whose values are as the walk gives them. */
  copiedBy(walk: Redaction, context: Values = NO_VALUES): Message {
    return copyMessage(this, walk, context);
  }
}

/** A message of any installed copy, with more values. */
export function withValues(message: Message, given: object): Message {
  return (maybeOlder(message).withValues ?? Message.prototype.withValues).call(message, given);
}

/** A message of the same kind and domain, with other fields. */
export function withFields(message: Message, { source, values, extras }: Fields): Message {
  const all = message.kind === 'mf' ? { ...extras, formatter: formatterOf(message) } : extras;
  return new Message(message.kind, source, values, message.domain, all as Extras);
}

/** A message of any installed copy without the walk's secrets: itself, or a copy. */
export function copyMessage(message: Message, walk: Redaction, context: Values = NO_VALUES): Message {
  const fields = redacted(message, walk, context);
  return fields ? withFields(message, fields) : message;
}
