import { TextDecoder, TextEncoder } from '../support/text-codecs';
import { ESCAPES, needsEscape, putAscii, putEscape } from './escapes';
import { charCodeAt } from './plain';

const INITIAL = 16_384;
/** Room is made for this many characters at a time, at the six bytes that one can take. */
const STRETCH = 2_048;
/** From this length on it pays to have the engine encode a text. */
const LONG = 64;
const VIEWS = 2_048;

let decoder: InstanceType<typeof TextDecoder> | undefined;

/** What a long text is encoded into first. A word may be read from its last byte. */
const stage = new Uint8Array(STRETCH + 4);
const stageWords = new DataView(stage.buffer);
const encoder = new TextEncoder();

/** Encoded text that comes again and again. It is copied a word of four bytes at a time, the last one whole too. */
export interface Piece {
  readonly words: readonly number[];
  readonly length: number;
}

function pieceOf(view: DataView, start: number, end: number): Piece {
  const words: number[] = [];
  for (let at = start; at < end; at += 4) words.push(view.getInt32(at, true));
  return { words, length: end - start };
}

/** For a format's own text that stands in most records. */
export function utf8(text: string): Piece {
  const { buffer, length } = encoder.encode(`${text}   `);
  return pieceOf(new DataView(buffer), 0, length - 3);
}

/** UTF-8 in a buffer that grows, and is used again. */
export class Bytes {
  buffer: Uint8Array = new Uint8Array(INITIAL);
  length = 0;
  #words: DataView = new DataView(this.buffer.buffer);
  /** Making a view costs more than copying a record does, so those of the usual lengths are kept. */
  #views: (Uint8Array | undefined)[] = [];

  /** Starts afresh, and lets go of the room that an unusually large record took. */
  clear(): void {
    this.length = 0;
    if (this.buffer.length > 16 * INITIAL) this.#use(new Uint8Array(INITIAL));
  }

  /** The buffer, with room for `count` more bytes. */
  reserve(count: number): Uint8Array {
    if (this.length + count <= this.buffer.length) return this.buffer;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    return this.#use(larger);
  }

  byte(code: number): void {
    this.reserve(1)[this.length++] = code;
  }

  add({ words, length }: Piece): void {
    this.reserve(length + 3);
    const view = this.#words;
    const start = this.length;
    for (let index = 0; index < words.length; index++)
      view.setInt32(start + 4 * index, words[index] as number, true);
    this.length = start + length;
  }

  /** For the format's own text. */
  ascii(text: string): void {
    const { length } = text;
    const buffer = this.reserve(length);
    let at = this.length;
    for (let index = 0; index < length; index++) buffer[at++] = charCodeAt.call(text, index);
    this.length = at;
  }

  /**
   * `text` as it stands between the quotes of a JSON string. Beyond what JSON asks, it escapes DEL, the C1
   * controls and the Unicode line breaks: terminals obey those, and some readers split lines at them.
   */
  escaped(text: string): void {
    const { length } = text;
    let index = 0;
    while (length - index >= LONG && this.#escapedAscii(text.slice(index, index + STRETCH))) index += STRETCH;
    while (index < length) {
      const end = Math.min(length, index + STRETCH);
      const bytes = this.reserve(6 * (end - index));
      let at = this.length;
      while (index < end) {
        const code = charCodeAt.call(text, index++);
        if (code < 128) {
          if (ESCAPES[code] === 0) bytes[at++] = code;
          else at = putAscii(bytes, at, code);
        } else if (code < 0xa0 || code === 0x2028 || code === 0x2029) {
          at = putEscape(bytes, at, code);
        } else if (code < 0x800) {
          bytes[at++] = 0xc0 | (code >> 6);
          bytes[at++] = 0x80 | (code & 63);
        } else if ((code & 0xf800) !== 0xd800) {
          bytes[at++] = 0xe0 | (code >> 12);
          bytes[at++] = 0x80 | ((code >> 6) & 63);
          bytes[at++] = 0x80 | (code & 63);
        } else {
          const point = text.codePointAt(index - 1) as number;
          if (point === code) {
            at = putEscape(bytes, at, code); // half of a pair
            continue;
          }
          index++;
          bytes[at++] = 0xf0 | (point >> 18);
          bytes[at++] = 0x80 | ((point >> 12) & 63);
          bytes[at++] = 0x80 | ((point >> 6) & 63);
          bytes[at++] = 0x80 | (point & 63);
        }
      }
      this.length = at;
    }
  }

  /** A whole number from 0 below 2³¹, with zeros in front up to `width`. */
  digits(value: number, width = 1): void {
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    if (count < width) count = width;
    const bytes = this.reserve(count);
    const start = this.length;
    for (let at = start + count - 1, rest = value | 0; at >= start; at--) {
      const tenth = (rest / 10) | 0;
      bytes[at] = 48 + rest - tenth * 10;
      rest = tenth;
    }
    this.length = start + count;
  }

  /** The same as `${value}`. That is slow, and leaves a string behind in the engine's cache. */
  number(value: number): void {
    const size = Math.abs(value);
    const whole = Math.floor(size);
    // A decimal of at most 15 digits that gives this number is the shortest one that does.
    const scaled = Math.round(size * 10_000);
    if (size !== whole ? !(size < 2 ** 31 && scaled / 10_000 === size) : size >= 1e15)
      return this.ascii(size < Infinity ? JSON.stringify(value) : `${value}`);
    if (value < 0) this.byte(45);
    if (whole < 1e9) {
      this.digits(whole);
    } else {
      this.digits(Math.floor(whole / 1e9));
      this.digits(whole % 1e9, 9);
    }
    if (size === whole) return;
    this.byte(46);
    this.digits(scaled - whole * 10_000, 4);
    while (this.buffer[this.length - 1] === 48) this.length--;
  }

  /** The same as `toISOString()`, for a valid time. */
  time(milliseconds: number): void {
    if (!(milliseconds >= 0 && milliseconds < 253_402_300_800_000))
      return this.ascii(new Date(milliseconds).toISOString());
    const days = Math.floor(milliseconds / 86_400_000);
    const clock = (milliseconds - days * 86_400_000) | 0;
    // In years that start in March, the leap day comes last, and 400 of them are always as long.
    const era = ((days + 719_468) / 146_097) | 0;
    const ofEra = days + 719_468 - era * 146_097;
    const year =
      ((ofEra - ((ofEra / 1_460) | 0) + ((ofEra / 36_524) | 0) - ((ofEra / 146_096) | 0)) / 365) | 0;
    const ofYear = ofEra - (365 * year + (year >> 2) - ((year / 100) | 0));
    const month = ((5 * ofYear + 2) / 153) | 0;
    this.digits(era * 400 + year + (month < 10 ? 0 : 1), 4);
    this.#field(45, month < 10 ? month + 3 : month - 9);
    this.#field(45, ofYear - (((153 * month + 2) / 5) | 0) + 1);
    this.#field(84, (clock / 3_600_000) | 0);
    this.#field(58, ((clock / 60_000) | 0) % 60);
    this.#field(58, ((clock / 1_000) | 0) % 60);
    this.byte(46);
    this.digits(clock % 1_000, 3);
    this.byte(90);
  }

  /** All that was written, until more is. */
  view(): Uint8Array {
    const { buffer, length } = this;
    if (length >= VIEWS) return buffer.subarray(0, length);
    if (this.#views.length === 0) this.#views = new Array<undefined>(VIEWS);
    return (this.#views[length] ??= buffer.subarray(0, length));
  }

  /** A copy of what was written from `start` on. */
  since(start: number): Piece {
    this.reserve(3);
    return pieceOf(this.#words, start, this.length);
  }

  toString(): string {
    decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return decoder.decode(this.buffer.subarray(0, this.length));
  }

  /** Stacks and SQL are long and ASCII, and can be copied four bytes at a time. Returns false for other text. */
  #escapedAscii(text: string): boolean {
    const { read, written } = encoder.encodeInto(text, stage);
    if (read !== text.length || written !== read) return false;
    const bytes = this.reserve(6 * written);
    const words = this.#words;
    let at = this.length;
    for (let index = 0; index < written;) {
      const word = stageWords.getInt32(index, true);
      if (index + 4 > written || needsEscape(word)) {
        at = putAscii(bytes, at, word & 127);
        index++;
      } else {
        words.setInt32(at, word, true);
        at += 4;
        index += 4;
      }
    }
    this.length = at;
    return true;
  }

  #use(buffer: Uint8Array): Uint8Array {
    this.#words = new DataView(buffer.buffer);
    this.#views = [];
    return (this.buffer = buffer);
  }

  #field(separator: number, value: number): void {
    const bytes = this.reserve(3);
    const tens = (value / 10) | 0;
    bytes[this.length++] = separator;
    bytes[this.length++] = 48 + tens;
    bytes[this.length++] = 48 + value - tens * 10;
  }
}
