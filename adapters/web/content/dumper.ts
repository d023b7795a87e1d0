// Perl's Data::Dumper, for plain data only: hashes, arrays, strings, numbers, undef and booleans.
import { type Limits, tooDeep } from './limits';

const SPACE = /(?:\s+|#.*)/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.])/iy;
const ESCAPE = /\\(?:x\{([0-9a-f]{1,6})\}|x([0-9a-f]{1,2})|([0-7]{1,3})|([^]))|[$@]/gi;
const LETTERS: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  f: '\f',
  b: '\b',
  a: '\x07',
  e: '\x1b',
};

class DumperReader {
  readonly #text: string;
  readonly #limits: Limits;
  #at = 0;

  constructor(text: string, limits: Limits) {
    this.#text = text;
    this.#limits = limits;
  }

  document(): unknown {
    this.#take(/\$\w+\s*=/y);
    const value = this.#value(1);
    this.#take(/;/y);
    return this.#take(/$/y) === undefined ? this.#fail() : value;
  }

  #fail(): never {
    throw new SyntaxError(`not plain Data::Dumper data at position ${this.#at}`);
  }

  #take(pattern: RegExp): string | undefined {
    for (SPACE.lastIndex = this.#at; SPACE.test(this.#text);) this.#at = SPACE.lastIndex;
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #value(depth: number): unknown {
    const opener = this.#take(/[[{]/y);
    if (opener) {
      if (depth > this.#limits.depth) throw tooDeep(this.#limits);
      if (opener === '[') return this.#list(/\]/y, () => this.#value(depth + 1));
      return Object.fromEntries(this.#list(/\}/y, () => [this.#key(), this.#value(depth + 1)])) as object;
    }
    const word = this.#take(/undef\b|!![01]/y);
    if (word) return word === 'undef' ? null : word === '!!1';
    const number = this.#take(NUMBER);
    if (number === undefined) return this.#string() ?? this.#fail();
    const isExact = /[.e]/i.test(number)
      ? Number.isFinite(Number(number))
      : Number.isSafeInteger(Number(number));
    return isExact ? Number(number) : number;
  }

  #list<T>(closer: RegExp, item: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(closer)) {
      items.push(item());
      if (!this.#take(/,/y)) return this.#take(closer) ? items : this.#fail();
    }
    return items;
  }

  #key(): string {
    const key = this.#string() ?? this.#take(/-?\w+/y);
    return key !== undefined && this.#take(/=>/y) ? key : this.#fail();
  }

  #string(): string | undefined {
    const quote = this.#take(/['"]/y);
    if (!quote) return undefined;
    const start = this.#at;
    while (this.#text[this.#at] !== quote) {
      if (this.#at >= this.#text.length) this.#fail();
      this.#at += this.#text[this.#at] === '\\' ? 2 : 1;
    }
    const raw = this.#text.slice(start, this.#at++);
    if (quote === "'") return raw.replace(/\\(['\\])/g, '$1');
    return raw.replace(ESCAPE, (_, wide?: string, hex?: string, octal?: string, other?: string) => {
      if (other !== undefined) return LETTERS[other] ?? other;
      // What is left without digits is a bare $ or @, which Perl would interpolate.
      const code = octal ? parseInt(octal, 8) : parseInt(wide ?? hex ?? '', 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : this.#fail();
    });
  }
}

/** Parses, and never evaluates. Throws a SyntaxError for anything but plain data. */
export function parseDumper(text: string, limits: Limits): unknown {
  return new DumperReader(text, limits).document();
}

function quote(text: string): string {
  if (/^[\x20-\x7e]*$/.test(text)) return `'${text.replace(/['\\]/g, '\\$&')}'`;
  const hex = (character: string): string => `\\x{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(/["\\$@]/g, '\\$&').replace(/[^\x20-\x7e]/gu, hex)}"`;
}

function dump(value: unknown, indent: string): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean') return value ? '!!1' : '!!0';
  if (typeof value !== 'object') return String(value);
  if (value === null) return 'undef';
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) => `\n${inner}${isList ? '' : `${quote(key)} => `}${dump(item, inner)}`,
  );
  const body = lines.length > 0 ? `${lines.join(',')}\n${indent}` : '';
  return isList ? `[${body}]` : `{${body}}`;
}

/** `data` is what JSON can hold. */
export function stringifyDumper(data: unknown): string {
  return `$VAR1 = ${dump(data, '')};\n`;
}
