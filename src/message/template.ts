import { cached, interned } from '../support/cache';
import { LIMITS } from '../support/limits';
import type { Piece } from '../value/bytes';
import { isPlainText } from '../value/plain';
import { type Modifiers, parseModifiers } from './modifiers';

/** One placeholder, and the text up to the next. */
export interface Slot extends Modifiers {
  /** With its braces: what is shown when it names no value. */
  readonly written: string;
  /** `user.address.city` */
  readonly key: string;
  readonly path: readonly [string, ...string[]];
  tail: string;
  /** The secrets that were last found to have nothing against its key. */
  unguardedBy: object | undefined;
}

export interface Template {
  /** The source without context markers. */
  readonly msgid: string;
  readonly head: string;
  readonly slots: readonly Slot[];
  /** Whether it is short and has only bare names. Most templates are like that. */
  readonly isBare: boolean;
  /** Whether its text also needs no escaping. */
  readonly isPlain: boolean;
  /** The names of the values that it shows. */
  readonly names: ReadonlySet<string>;
  /** The context keys that choose between translations: `gender` in `{name<gender}`. */
  readonly markers: readonly string[];
  /** For the JSON formats to keep its bytes in: the msgid, the head, and each slot's tail. */
  json: readonly Piece[] | undefined;
}

const BRACES = /\{([^{}]{1,500})\}/g;
// Whatever is not ASCII, white space aside, counts as a letter: Unicode's own classes take a millisecond to compile.
const NAME = '[^\\s\\x00-#%-/:-@[-^`{-\\x7f]+';
const PLACEHOLDER = new RegExp(`^(\\s*(${NAME}(?:\\.${NAME})*)?)(.*)$`, 's');
// A quoted default or date pattern is passed over, since it may hold a `<` of its own.
const MARKER = /"[^"]*"|'[^']*'|\s*<(\w+)/g;

function parse(source: string): Template {
  const slots: Slot[] = [];
  const names = new Set<string>();
  const markers: string[] = [];
  let head = '';
  let msgid = '';
  let done = 0;
  const addText = (text: string): void => {
    const last = slots.at(-1);
    if (last) last.tail += text;
    else head += text;
    msgid += text;
  };

  for (const match of source.matchAll(BRACES)) {
    if (slots.length + markers.length >= LIMITS.placeholders) break;
    const [, start = '', name, after = ''] = PLACEHOLDER.exec(match[1] as string) ?? [];
    const key = name && interned(name);
    const found: string[] = [];
    const rest =
      after && after.replace(MARKER, (all, marker?: string) => (marker && found.push(marker) ? '' : all));
    const modifiers = key === undefined ? undefined : parseModifiers(rest, key);
    const isLoneMarker = key === undefined && found.length > 0 && rest.trim() === '';
    if (!modifiers && !isLoneMarker) continue;

    addText(source.slice(done, match.index));
    done = match.index + match[0].length;
    markers.push(...found);
    if (modifiers && key !== undefined) {
      const written = `{${start}${rest}}`;
      const path = key.split('.') as [string, ...string[]];
      slots.push({ ...modifiers, written, key, path, tail: '', unguardedBy: undefined });
      names.add(key).add(path[0]);
      msgid += written;
    }
  }
  addText(source.slice(done));
  const isBare =
    source.length <= LIMITS.cacheKey &&
    slots.every(({ path, steps }) => path.length === 1 && steps.length === 0);
  const isPlain = isBare && isPlainText(source);
  return { msgid, head, slots, isBare, isPlain, names, markers, json: undefined };
}

/** Any string is a template: what does not parse as a placeholder is text. */
export const compile = cached(parse);

/** Text that is never parsed. */
export function literal(text: string): Template {
  return {
    msgid: text,
    head: text,
    slots: NONE,
    isBare: text.length <= LIMITS.cacheKey,
    isPlain: false,
    names: NO_NAMES,
    markers: NONE,
    json: undefined,
  };
}

const NONE: readonly never[] = [];
const NO_NAMES: ReadonlySet<string> = new Set();
