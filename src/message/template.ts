import { cached } from '../support/cache';
import { type Modifiers, parseModifiers } from './modifiers';

/** One placeholder, and the text up to the next. */
export interface Slot extends Modifiers {
  /** With its braces: what is shown when it names no value. */
  readonly written: string;
  /** `user.address.city` */
  readonly key: string;
  readonly path: readonly [string, ...string[]];
  /** A bare name without modifiers, which most are. */
  readonly isPlain: boolean;
  tail: string;
}

export interface Template {
  /** The source without context markers. */
  readonly msgid: string;
  readonly head: string;
  readonly slots: readonly Slot[];
  /** The names of the values that it shows. */
  readonly names: ReadonlySet<string>;
  /** The context keys that choose between translations: `gender` in `{name<gender}`. */
  readonly markers: readonly string[];
}

const BRACES = /\{([^{}]{1,500})\}/g;
const NAME = '[\\p{L}\\p{M}\\p{N}_$]+';
const PLACEHOLDER = new RegExp(`^(\\s*(${NAME}(?:\\.${NAME})*)?)(.*)$`, 'su');
// A quoted default or date pattern is passed over, since it may hold a `<` of its own.
const MARKER = /"[^"]*"|'[^']*'|\s*<(\w+)/g;

function parse(source: string): Template {
  const slots: Slot[] = [];
  const markers = new Set<string>();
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
    const [, start = '', key, after = ''] = PLACEHOLDER.exec(match[1] as string) ?? [];
    const found: string[] = [];
    const rest = after.replace(MARKER, (all, marker?: string) => (marker && found.push(marker) ? '' : all));
    const modifiers = key === undefined ? undefined : parseModifiers(rest, key);
    const isLoneMarker = key === undefined && found.length > 0 && rest.trim() === '';
    if (!modifiers && !isLoneMarker) continue;

    addText(source.slice(done, match.index));
    done = match.index + match[0].length;
    for (const marker of found) markers.add(marker);
    if (modifiers && key !== undefined) {
      const written = `{${start}${rest}}`;
      const path = key.split('.') as [string, ...string[]];
      const isPlain = path.length === 1 && modifiers.steps.length === 0;
      slots.push({ ...modifiers, written, key, path, isPlain, tail: '' });
      msgid += written;
    }
  }
  addText(source.slice(done));
  const names = new Set(slots.flatMap((slot) => [slot.path[0], slot.key]));
  return { msgid, head, slots, names, markers: [...markers] };
}

/** Any string is a template: what does not parse as a placeholder is text. */
export const compile = cached(parse);

/** Text that is never parsed. */
export function literal(text: string): Template {
  return { msgid: text, head: text, slots: NONE, names: NO_NAMES, markers: NONE };
}

const NONE: readonly never[] = [];
const NO_NAMES: ReadonlySet<string> = new Set();
