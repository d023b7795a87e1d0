import { force } from '../value/context';
import { variablesOf } from './message-format';
import { compile, type Template } from './template';
import { failed, has, read, type Renderable, type Values } from '../value/values';

/** `literal` and `template` come from plain strings and are never translated. */
export type Kind = 'literal' | 'template' | 'gettext' | 'mf';

/** What most messages do without, kept apart so that making one stays cheap. */
export interface Extras<Part = Renderable> {
  readonly msgctxt?: string;
  readonly plural?: string;
  readonly count?: number;
  readonly tags?: readonly string[];
  readonly context?: Values;
  readonly join?: string;
  readonly parts?: readonly Part[];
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
  if (kind === 'mf') return variablesOf(source);
  return [...template.slots, ...(plural === undefined ? [] : compile(plural).slots)].map((slot) => slot.key);
}

/** The names among the values that those lead into. */
export function shownNames(content: Content): Set<string> {
  return new Set(shownKeys(content).flatMap((key) => [key, key.split('.', 1)[0] as string]));
}

function member(content: Content, owner: object, name: string, path: string): unknown {
  const value = read(owner, name);
  if (typeof value !== 'function') return value;
  // A translation is data: it may not call a method that the source text does not, such as {list.pop}.
  if (owner !== content.values && !shownKeys(content).some((key) => `${key}.`.startsWith(`${path}.`)))
    return MISSING;
  const computed = (content.computed ??= new Map());
  if (!computed.has(path)) computed.set(path, force(path, value, owner));
  return computed.get(path);
}

/** A value by name, computed if it is lazy. */
export function resolve(content: Content, name: string): unknown {
  return member(content, content.values, name, name);
}

/** The value that a placeholder's path leads to, or `MISSING`. */
export function lookup(content: Content, path: readonly string[], context: Values): unknown {
  const key = path.join('.');
  if (content.computed?.has(key)) return content.computed.get(key);
  try {
    if (has(content.values, key)) return resolve(content, key);
    if (key === '_count') return content.extras.count ?? MISSING;
    const isContext = path[0] === '_context';
    let value: unknown = isContext ? context : content.values;
    for (let index = isContext ? 1 : 0; index < path.length; index++) {
      const name = path[index] as string;
      if (value == null || !has(Object(value) as object, name)) return MISSING;
      value = member(content, Object(value) as object, name, path.slice(0, index + 1).join('.'));
    }
    return value;
  } catch (error) {
    return failed(`reading the value "${key}"`, error);
  }
}
