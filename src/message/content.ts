import { lazy } from '../support/lazy';
import { CENSOR } from '../value/credentials';
import { force, functionText, isClass, isLazy } from '../value/functions';
import { readsBody } from '../value/http';
import type { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { failed, has, read, type Renderable, type Values } from '../value/values';
import { compile, type Template } from './template';

/** @internal Its type would have users install messageformat. */
export const messageFormat = lazy((): typeof import('./message-format') => require('./message-format'));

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
  /** What the template names of an object that does not show it among its values, by name or by path. */
  readonly members?: Values;
  /** Makes a literal text anew, from objects as one dispatcher's redaction leaves them. */
  readonly remake?: (redaction: Redaction) => string;
  /** On the copy that a back-end gets: what its text keeps out. */
  readonly secrets?: Secrets;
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

export const MISSING = Symbol.for('reasonlog.missing');

/** The dotted names that the source text shows. */
export function shownKeys({ kind, source, template, extras: { plural } }: Content): string[] {
  if (kind === 'mf') return messageFormat().variablesOf(source);
  return [...template.slots, ...(plural === undefined ? [] : compile(plural).slots)].map((slot) => slot.key);
}

/** The names among the values that those lead into. */
export function shownNames(content: Content): ReadonlySet<string> {
  if (content.kind !== 'mf' && content.extras.plural === undefined) return content.template.names;
  return new Set(shownKeys(content).flatMap((key) => [key, key.split('.', 1)[0] as string]));
}

/** Sees each member on a placeholder's path, and gives what may be shown of it. */
export type Visit = (name: string, value: unknown, owner: object) => unknown;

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

function member(
  content: Content,
  owner: object,
  name: string,
  path: string,
  visit: Visit | undefined,
): unknown {
  const value = read(owner, name);
  // A class cannot be called, so a path leads on to its static members.
  const isData =
    typeof value !== 'function' ||
    (isClass(value) && shownKeys(content).some((key) => key.startsWith(`${path}.`)));
  if (isData) return visit ? visit(name, value, owner) : value;
  // A translation is data: it may not call a method that the source text does not, such as {list.pop}.
  const mayCall = isNamed(content, path) || (owner === content.values && isLazy(value));
  if (!mayCall || readsBody(owner, name)) return MISSING;
  const result = call(content, path, value, owner);
  return visit ? visit(name, result, owner) : result;
}

/** The value that a placeholder's path leads to, or `MISSING`. */
export function lookup(content: Content, path: readonly string[], context: Values, visit?: Visit): unknown {
  const key = path.length === 1 ? (path[0] as string) : path.join('.');
  const { members, count } = content.extras;
  const ownerOf = (name: string): Values =>
    members && Object.hasOwn(members, name) ? members : content.values;
  try {
    if (has(ownerOf(key), key)) return member(content, ownerOf(key), key, key, visit);
    if (key === '_count') return count ?? MISSING;
    const isContext = path[0] === '_context';
    let value: unknown = isContext ? context : ownerOf(path[0] as string);
    for (let index = isContext ? 1 : 0; index < path.length; index++) {
      const name = path[index] as string;
      if (value === CENSOR) return value;
      if (value == null || !has(Object(value) as object, name)) return MISSING;
      value = member(content, Object(value) as object, name, path.slice(0, index + 1).join('.'), visit);
    }
    return value;
  } catch (error) {
    return failed(`reading the value "${key}"`, error);
  }
}
