// How the format `pretty` lays out JSON data, errors and stack frames. Each method gives lines without a margin.
import { isRuntimeFrame, type Location, parseWholeStack } from '../entry/locations';
import { columns } from '../message/columns';
import { isRecord } from '../support/check';
import { platform } from '../support/platform';
import { toJson } from '../value/json';
import type { Secrets } from '../value/secrets';
import { CIRCULAR } from '../value/walk';
import { escapeText } from '../support/escape';
import { type ErrorData, frameText, isErrorData, ownStack, placeText } from './stack';
import { paint } from './style';

export type Member = readonly [key: string, value: unknown];

// SGR codes.
export const DIM = '2';
const KEY = '36';
const ERROR_CLASS = '1;31';
const ERROR_MESSAGE = '31';

/** The columns that a line should keep to, beside the time and the level. */
const WIDTH = 78;
const ERROR_KEYS = ['type', 'message', 'stack', 'cause'];

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isManyLines = (value: unknown): value is string => typeof value === 'string' && value.includes('\n');
const isOneWord = (text: string): boolean => /^[^\s"=\\]+$/.test(text);
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
/** An Error among the values is known by its stack, since any object may have a type and a message. */
const isStackedError = (value: unknown): value is ErrorData =>
  isErrorData(value) && typeof value.stack === 'string';

const quoted = (value: unknown): string => escapeText(toJson(value));
const wordText = (key: string): string => (isOneWord(key) ? escapeText(key) : quoted(key));

/** One word needs no quotes, unless it would pass for a number, a boolean or null. */
function bare(value: unknown): string {
  const isBare = typeof value === 'string' && !/^(?:-?\d+(?:\.\d+)?|true|false|null)$/.test(value);
  return isBare ? wordText(value) : quoted(value);
}

/** A path inside the working directory loses that directory. */
function relative(frame: Location): Location {
  const root = platform.cwd();
  const isInside = root && frame.file.startsWith(root) && /[/\\]/.test(frame.file.charAt(root.length));
  return isInside ? { ...frame, file: frame.file.slice(root.length + 1) } : frame;
}

/** The columns that text takes, its colours apart. */
export function widthOf(text: string): number {
  // Measuring is slow on long text, which is too wide for a line in any case.
  return text.length > 1000 ? text.length : columns(text.replace(/\x1b\[[\d;]*m/g, ''));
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
      ...values.filter(isShort).map(([key, value]) => this.paint(KEY, `${wordText(key)}=`) + bare(value)),
      ...context.filter(isShort).map(([key, value]) => this.paint(DIM, `${wordText(key)}=${bare(value)}`)),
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
    const label = this.paint(KEY, `${wordText(key)}:`);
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

  /** A report's cause, if it has one. */
  cause(cause: unknown): string[] {
    if (cause === undefined) return [];
    return isErrorData(cause) ? this.#error(cause) : this.member(['cause', cause]);
  }

  /** What stands below an error's title: its fields, its stack, and the errors behind it. */
  errorBody(error: ErrorData, outerFrames: readonly Location[] = []): string[] {
    const { errors, cause } = error;
    const frames = parseWholeStack(ownStack(error));
    const isAggregate = Array.isArray(errors) && errors.some(isErrorData);
    const fields = Object.entries(error).filter(([key]) =>
      key === 'errors' ? !isAggregate : !ERROR_KEYS.includes(key),
    );
    const behind = (lead: string, inner: unknown): string[] => {
      const [first, ...rest] = isErrorData(inner)
        ? this.#error(inner, frames)
        : this.#value(inner, WIDTH, WIDTH);
      return [`${this.paint(DIM, lead)} ${first}`, ...rest];
    };
    const member = (inner: unknown, index: number): string[] => {
      const [title = '', ...body] = behind(`[${index + 1}]`, inner);
      return [title, ...indented(body)];
    };
    return [
      ...indented(this.withPairs([], fields, []).filter(Boolean)),
      ...this.frames(frames, outerFrames),
      ...(isAggregate ? indented(errors.flatMap(member)) : []),
      ...(cause === undefined || cause === CIRCULAR ? [] : behind('caused by', cause)),
    ];
  }

  /**
   * A stack, with the frames of packages and of the runtime dimmed. Of several frames of the runtime in a row,
   * only the first is shown. Frames at its end that are in `outerFrames`, and so stand above, are only counted.
   */
  frames(all: readonly Location[], outerFrames: readonly Location[] = []): string[] {
    const frames = all.filter(
      (frame, index) => index === 0 || ![frame, all[index - 1]!].every(isRuntimeFrame),
    );
    const above = new Set(outerFrames.map(placeText));
    const lastNew = frames.findLastIndex((frame) => !above.has(placeText(frame)));
    const own = frames.slice(0, Math.max(lastNew, 0) + 1);
    const shared = frames.length - own.length;
    const lines = own.map((frame) => this.#frame(frame));
    return indented(shared > 0 ? [...lines, this.paint(DIM, `… ${shared} more, as above`)] : lines);
  }

  /** Where a report was made. */
  location(location: Location): string {
    return this.paint(DIM, `logged at ${this.#safe(placeText(relative(location)))}`);
  }

  #error(error: ErrorData, outerFrames?: readonly Location[]): string[] {
    return [...this.title(error), ...this.errorBody(error, outerFrames)];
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
      const isFull = line !== '' && widthOf(line) + 1 + widthOf(word) > room;
      if (isFull) lines.push(line.trimEnd());
      line = isFull || line === '' ? word : `${line} ${word}`;
    }
    return [...lines, line];
  }

  /** A list or object of plain values stays on one line if that fits in `firstRoom`. */
  #value(value: unknown, firstRoom: number, room: number): string[] {
    if (isStackedError(value)) return this.#error(value);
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
    return isFlat && widthOf(line) <= firstRoom ? [line] : ['{', ...indented(members), '}'];
  }
}
