// How the format `pretty` lays out JSON data, errors and stack frames. Each method gives lines without a margin.
import { isRuntimeFrame, type Location, parseWholeStack } from '../entry/locations';
import { isRecord } from '../support/check';
import { platform } from '../support/platform';
import { toJson } from '../value/json';
import type { Secrets } from '../value/secrets';
import { escapeText } from '../support/escape';
import { type ErrorData, frameText, isErrorData, placeText } from './stack';
import { paint } from './style';

export type Member = readonly [key: string, value: unknown];

// SGR codes.
export const DIM = '2';
const KEY = '36';
const ERROR_CLASS = '1;31';
const ERROR_MESSAGE = '31';

/** The columns that a line should keep to, beside the time and the level. */
const WIDTH = 78;
const ERROR_KEYS = ['type', 'message', 'stack', 'cause', 'errors'];

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isManyLines = (value: unknown): value is string => typeof value === 'string' && value.includes('\n');
const isOneWord = (text: string): boolean => /^[^\s"=\\]+$/.test(text);
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
/** An Error among the values is known by its stack, since any object may have a type and a message. */
const isStackedError = (value: unknown): value is ErrorData =>
  isErrorData(value) && typeof value.stack === 'string';

const quoted = (value: unknown): string => escapeText(toJson(value));
const bare = (value: unknown): string =>
  typeof value === 'string' && isOneWord(value) ? escapeText(value) : quoted(value);

/** A path inside the working directory loses that directory. */
function relative(frame: Location): Location {
  const root = platform.cwd();
  const isInside = root && frame.file.startsWith(root) && /[/\\]/.test(frame.file.charAt(root.length));
  return isInside ? { ...frame, file: frame.file.slice(root.length + 1) } : frame;
}

export class Layout {
  readonly #color: boolean;
  readonly #secrets: Secrets;

  constructor(color: boolean, secrets: Secrets) {
    this.#color = color;
    this.#secrets = secrets;
  }

  paint(code: string, text: string): string {
    return this.#color ? paint(code, text) : text;
  }

  /** The length of text without its colours. */
  widthOf(text: string): number {
    return text.replace(/\x1b\[[\d;]*m/g, '').length;
  }

  /** The lines of a user's text, escaped. */
  lines(text: string): string[] {
    return text
      .replace(/\r?\n$/, '')
      .split(/\r?\n/)
      .map(escapeText);
  }

  /** A message with `key=value` behind it for each short value, and the other values below it. Context is dimmed. */
  withPairs(message: readonly string[], values: readonly Member[], context: readonly Member[]): string[] {
    const isShort = ([, value]: Member): boolean => isScalar(value) && !isManyLines(value);
    const pairs = [
      ...values.filter(isShort).map(([key, value]) => this.paint(KEY, `${bare(key)}=`) + bare(value)),
      ...context.filter(isShort).map(([key, value]) => this.paint(DIM, `${bare(key)}=${bare(value)}`)),
    ];
    const last = message.at(-1) ?? '';
    const below = [...values, ...context].filter((member) => !isShort(member));
    return [
      ...message.slice(0, -1),
      ...(pairs.length > 0 ? this.#filled(last && `${last} `, pairs) : [last]),
      ...below.flatMap((member) => this.member(member)),
    ];
  }

  /** `key: value`, over as many lines as the value needs. */
  member([key, value]: Member, room = WIDTH): string[] {
    const label = this.paint(KEY, `${bare(key)}:`);
    if (isManyLines(value)) return [label, ...indented(this.lines(value))];
    const [first, ...rest] = this.#value(value, room - key.length - 2, room);
    return [`${label} ${first}`, ...rest];
  }

  /** `TypeError: message` */
  title({ type, message }: ErrorData): string[] {
    const [first, ...rest] = this.lines(message).map((line) => this.paint(ERROR_MESSAGE, line));
    const name = escapeText(type);
    return [
      first ? `${this.paint(ERROR_CLASS, `${name}:`)} ${first}` : this.paint(ERROR_CLASS, name),
      ...rest,
    ];
  }

  /** An error's title, fields and stack, and then the errors behind it. `outer` is the stack of the error that it caused. */
  error(error: ErrorData, outer: readonly Location[] = []): string[] {
    const frames = parseWholeStack(error.stack);
    const fields = Object.entries(error).filter(([key]) => !ERROR_KEYS.includes(key));
    const behind = (lead: string, inner: unknown): string[] => {
      const [first, ...rest] = isErrorData(inner)
        ? this.error(inner, frames)
        : this.#value(inner, WIDTH, WIDTH);
      return [`${this.paint(DIM, lead)} ${first}`, ...rest];
    };
    const { errors, cause } = error;
    const isAggregate = Array.isArray(errors) && errors.some(isErrorData);
    if (errors !== undefined && !isAggregate) fields.push(['errors', errors]);
    return [
      ...this.title(error),
      ...(fields.length > 0 ? indented(this.withPairs([''], fields, []).filter(Boolean)) : []),
      ...this.frames(frames, outer),
      ...(isAggregate ? indented(errors.flatMap((inner, index) => behind(`[${index + 1}]`, inner))) : []),
      ...(cause === undefined ? [] : behind('caused by', cause)),
    ];
  }

  /**
   * A stack, with the frames of packages and of the runtime dimmed. Left out are the frames that `outer` has shown,
   * and all but the first of each run of the runtime's frames.
   */
  frames(frames: readonly Location[], outer: readonly Location[] = []): string[] {
    const shown = new Set(outer.map(placeText));
    const end = Math.max(
      frames.findLastIndex((frame) => !shown.has(placeText(frame)) && !isRuntimeFrame(frame)),
      0,
    );
    const isShared = frames.slice(end + 1).some((frame) => shown.has(placeText(frame)));
    const lines = (isShared ? frames.slice(0, end + 1) : frames)
      .filter((frame, index) => !(index > 0 && isRuntimeFrame(frame) && isRuntimeFrame(frames[index - 1]!)))
      .map((frame) => this.#frame(frame));
    return indented(lines);
  }

  /** Where a report was made. */
  location(location: Location): string {
    return this.paint(DIM, `logged at ${this.#safe(placeText(relative(location)))}`);
  }

  #safe(text: string): string {
    return escapeText(this.#secrets.text(text));
  }

  #frame(given: Location): string {
    const frame = relative(given.name === 'Object.<anonymous>' ? { ...given, name: undefined } : given);
    const text = this.#safe(frameText(frame));
    const isOthers = isRuntimeFrame(frame) || /(?:^|[/\\])node_modules[/\\]/.test(frame.file);
    return isOthers ? this.paint(DIM, `at ${text}`) : `${this.paint(DIM, 'at')} ${text}`;
  }

  /** Fills lines with words, beginning with `start`. */
  #filled(start: string, words: readonly string[], room = WIDTH): string[] {
    const lines: string[] = [];
    let line = start;
    for (const word of words) {
      const isFull = line !== '' && this.widthOf(line) + 1 + this.widthOf(word) > room;
      if (isFull) lines.push(line.trimEnd());
      line = isFull || line === '' ? word : `${line} ${word}`;
    }
    return [...lines, line];
  }

  /** A list or object of plain values stays on one line if that fits in `firstRoom`. */
  #value(value: unknown, firstRoom: number, room: number): string[] {
    if (isStackedError(value)) return this.error(value);
    if (Array.isArray(value)) {
      if (!value.every(isScalar)) {
        return ['[', ...indented(value.flatMap((item) => this.#value(item, room - 2, room - 2))), ']'];
      }
      const items = value.map((item, index) => quoted(item) + (index < value.length - 1 ? ',' : ''));
      const line = `[${items.join(' ')}]`;
      return line.length <= firstRoom ? [line] : ['[', ...indented(this.#filled('', items, room - 2)), ']'];
    }
    if (!isRecord(value)) return [quoted(value)];
    const entries = Object.entries(value);
    if (entries.length === 0) return ['{}'];
    const members = entries.flatMap((member) => this.member(member, room - 2));
    const isFlat = members.length === entries.length && entries.every(([, member]) => isScalar(member));
    const line = isFlat ? `{ ${members.join(', ')} }` : '';
    return isFlat && this.widthOf(line) <= firstRoom ? [line] : ['{', ...indented(members), '}'];
  }
}
