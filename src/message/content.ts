import { force, functionText, isClass } from '../value/functions';
import { readsBody } from '../value/http';
import { isLazy } from '../value/members';
import type { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { failed, has, isObject, NO_VALUES, read, type Renderable, type Values } from '../value/values';
import type { Translation } from './ambient';
import { compile, type Slot, type Template } from './template';

/**
 * `literal` and `template` come from plain strings and are never translated. `verbatim` is translated, but its
 * braces are text. `mf` is MessageFormat 2.
 */
export type Kind = 'literal' | 'template' | 'gettext' | 'verbatim' | 'mf';

/** What `defineErrors()` or `validate()` tells about a message, beside its text. */
export interface Details {
  readonly code?: string;
  /** A template, filled from the message's values. */
  readonly hint?: string;
  readonly link?: string;
  readonly httpStatus?: number;
  readonly field?: string;
}

/** Gives the first of `texts` that is valid MessageFormat 2, filled with the values that it names. */
export type Formatter = (
  texts: readonly Translation[],
  locale: string | undefined,
  valuesFor: (names: string[]) => Values,
  isForReader: boolean,
) => string | undefined;

/** What most messages do without, kept apart so that making one stays cheap. */
export interface Extras<Part = Renderable> {
  readonly msgctxt?: string;
  readonly plural?: string;
  readonly count?: number;
  readonly tags?: readonly string[];
  readonly context?: Values;
  readonly join?: string;
  readonly parts?: readonly Part[];
  readonly details?: Details;
  /** On a message in MessageFormat 2. It brings its own, so that a page without such messages needs none. */
  readonly formatter?: Formatter;
  /** What the template names of an object that does not show it among its values, by name or by path. */
  readonly members?: Values;
  /** Makes a literal text anew, from objects as one dispatcher's redaction leaves them. */
  readonly remake?: (redaction: Redaction) => string;
  /** On a redacted copy: what its text keeps out. */
  readonly secrets?: Secrets;
  /** On a redacted copy: what each placeholder's path has led to, so that nothing is censored twice. */
  readonly reached?: ReadonlyMap<string, unknown>;
  /** On a snapshot: the text as it was at the call, for the dispatcher that will write it. */
  readonly atCall?: { source: string; secrets: Secrets; locale: string | undefined; text: string };
  /**
   * On a trimmed message: the values that have been through modifiers already. With `{ user: ['NAME', 'AGE'] }`, the
   * value `user` is a list of what those two gave.
   */
  readonly applied?: Readonly<Record<string, readonly string[]>>;
}

/** A Message from the inside. */
export interface Content {
  readonly domain: string;
  readonly values: Values;
  readonly kind: Kind;
  readonly source: string;
  readonly template: Template;
  readonly extras: Extras;
  /** Results of lazy values by path, shared with copies so that each is called once. */
  computed: Map<string, unknown> | undefined;
}

/** What differs between a message and its copy. */
export type Fields = Pick<Content, 'source' | 'values' | 'extras'>;

export const MISSING = Symbol.for('reasonlog.missing');

/** The variables that a MessageFormat 2 source mentions. */
export function variablesOf(source: string): string[] {
  return Array.from(source.matchAll(/\$([\p{L}_][\p{L}\p{N}_.-]*)/gu), (match) => match[1] as string);
}

/** The placeholders of the source text and of its plural. */
export function slotsOf({ template, extras: { plural } }: Content): readonly Slot[] {
  return plural === undefined ? template.slots : [...template.slots, ...compile(plural).slots];
}

/** The dotted names that the source text shows. */
export function shownKeys(content: Content): string[] {
  return content.kind === 'mf' ? variablesOf(content.source) : slotsOf(content).map((slot) => slot.key);
}

/** The names among the values that those lead into. */
export function shownNames(content: Content): ReadonlySet<string> {
  if (content.kind !== 'mf' && content.extras.plural === undefined) return content.template.names;
  return new Set(shownKeys(content).flatMap((key) => [key, key.split('.', 1)[0] as string]));
}

function isNamed(content: Content, path: string): boolean {
  return shownKeys(content).some((key) => `${key}.`.startsWith(`${path}.`));
}

function call(content: Content, path: string, fn: unknown, owner: object): unknown {
  const computed = (content.computed ??= new Map());
  if (!computed.has(path)) computed.set(path, force(path, fn, owner));
  return computed.get(path);
}

/** A value by name, computed if it is lazy or the template names it. */
export function resolve(content: Content, name: string): unknown {
  const value = read(content.values, name);
  if (typeof value !== 'function') return value;
  return isLazy(value) || isNamed(content, name)
    ? call(content, name, value, content.values)
    : functionText(value);
}

/** The member `name` of `owner`, or its result if it is a function. `path` is the dotted name that leads to it. */
function member(content: Content, owner: object, name: string, path: string): unknown {
  const value = read(owner, name);
  if (typeof value !== 'function') return value;
  // A class cannot be called, so a path leads on to its static members.
  if (isClass(value) && shownKeys(content).some((key) => key.startsWith(`${path}.`))) return value;
  // A translation is data: it may not call a method that the source text does not, such as {list.pop}.
  const mayCall = isNamed(content, path) || (owner === content.values && isLazy(value));
  return mayCall && !readsBody(owner, name) ? call(content, path, value, owner) : MISSING;
}

function follow(content: Content, path: readonly string[], context: Values, walk?: Redaction): unknown {
  const { values, extras } = content;
  const key = path.length === 1 ? (path[0] as string) : path.join('.');
  const ownerOf = (name: string): Values =>
    extras.members && Object.hasOwn(extras.members, name) ? extras.members : values;
  const isContext = path[0] === '_context';
  const names = isContext ? path.slice(1) : path;

  // A key may be a whole path.
  if (has(ownerOf(key), key)) {
    const value = member(content, ownerOf(key), key, key);
    if (!walk || value === MISSING) return value;
    if (ownerOf(key) === values || path.length === 1) return walk.descend(values, key, value);
    // The objects on this path are gone, but a rule may name any of their keys.
    for (const name of names.slice(0, -1)) {
      const shown = walk.descend(NO_VALUES, name, NO_VALUES);
      if (shown !== NO_VALUES) return shown;
    }
    return walk.descend(NO_VALUES, path.at(-1) as string, value);
  }
  if (key === '_count') return extras.count ?? MISSING;

  let value: unknown = isContext ? context : ownerOf(path[0] as string);
  let dotted = isContext ? '_context.' : '';
  for (const name of names) {
    const owner = Object(value) as object;
    if (value == null || value === MISSING || !has(owner, name)) return MISSING;
    const found = member(content, owner, name, dotted + name);
    value =
      walk && found !== MISSING
        ? walk.descend(owner === extras.members ? values : owner, name, found)
        : found;
    if (!Object.is(value, found) && !isObject(value)) return value; // a censor has no members
    dotted += `${name}.`;
  }
  return value;
}

/**
 * The value that a placeholder's path leads to, or `MISSING`. For a log, `walk` sees each step of the path and then
 * the value.
 */
export function lookup(
  content: Content,
  path: readonly string[],
  context: Values,
  walk?: Redaction,
): unknown {
  const reach = (): unknown => {
    try {
      return follow(content, path, context, walk);
    } catch (error) {
      return failed(`reading the value "${path.join('.')}"`, error);
    }
  };
  if (!walk) return reach();
  return walk.under(path[0] === '_context' ? 'context' : 'values', () => {
    const value = reach();
    return value === MISSING ? value : walk.ifNeeded(value);
  });
}
