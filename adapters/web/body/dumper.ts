// Perl's Data::Dumper, for plain data only: hashes, arrays, strings, numbers, undef, booleans, and references
// to what stands elsewhere in the same data.
import { malformed } from '../../http/own';
import { type Limits, tooDeep } from '../../http/content/limits';

const SPACE = /(?:\s+|#.*)/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.])/iy;
const ESCAPE = /\\(?:x\{([0-9a-f]{1,6})\}|x([0-9a-f]{1,2})|([0-7]{1,3})|([^]))|[$@]/gi;
const BOOLEAN =
  /bless\s*\(\s*do\s*\{\s*\\\s*\(\s*my \$o\s*=\s*'?[01]'?\s*\)\s*\}\s*,\s*'(?:JSON::(?:PP|XS)|Types::Serialiser)::Boolean'\s*\)/y;
const LETTERS: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  f: '\f',
  b: '\b',
  a: '\x07',
  e: '\x1b',
};

/** A hash, an array, or the variable that holds all the data. */
type Holder = Record<string | number, unknown>;
type Place = [holder: Holder, key: string | number];

function put([holder, key]: Place, value: unknown): void {
  // Plain assignment to __proto__ would set the prototype.
  if (key !== '__proto__') holder[key] = value;
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Refuses a cycle, and references that are too many once those within what they lead to are counted too. */
function checkReferences(data: unknown, { aliases }: Limits): void {
  const counts = new Map<object, number>();
  const count = (value: unknown): number => {
    if (typeof value !== 'object' || value === null) return 0;
    const known = counts.get(value);
    if (known !== undefined) return known + 1;
    counts.set(value, Infinity);
    const sum = Object.values(value).reduce((total: number, member) => total + count(member), 0);
    counts.set(value, sum);
    return sum;
  };
  if (count(data) > aliases) throw malformed(`it has a cycle, or more than ${aliases} references`);
}

class DumperReader {
  readonly #text: string;
  readonly #limits: Limits;
  readonly #variable: Holder = {};
  #name: string | undefined;
  #references = 0;
  #at = 0;

  constructor(text: string, limits: Limits) {
    this.#text = text;
    this.#limits = limits;
  }

  document(): unknown {
    this.#name = this.#take(/\$\w+\s*=/y)?.replace(/\s*=/, '');
    this.#read([this.#variable, 0], 1);
    // With $Data::Dumper::Purity, the references follow as assignments.
    while (this.#take(/;/y) && this.#take(/(?=\$)/y) !== undefined) {
      const place = this.#place();
      put(place, this.#take(/=/y) ? this.#reference() : this.#fail());
    }
    if (this.#take(/$/y) === undefined) this.#fail();
    if (this.#references > 0) checkReferences(this.#variable[0], this.#limits);
    return this.#variable[0];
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

  /** A hash or an array is put in its place before it is filled, since its members may refer to each other. */
  #read(place: Place, depth: number): void {
    const opener = this.#take(/[[{]/y);
    if (!opener) return put(place, this.#scalar());
    if (depth > this.#limits.depth) throw tooDeep(this.#limits);
    const holder = (opener === '[' ? [] : {}) as Holder;
    const closer = opener === '[' ? /\]/y : /\}/y;
    put(place, holder);
    for (let index = 0; !this.#take(closer); index++) {
      const key = opener === '[' ? index : this.#key(/=>/y);
      this.#read([holder, key], depth + 1);
      if (!this.#take(/,/y)) return this.#take(closer) ? undefined : this.#fail();
    }
  }

  /** Such as `$VAR1->{'a'}[0]`. It has to exist. */
  #place(): Place {
    if (this.#take(/\$\w+/y) !== (this.#name ?? '$VAR1')) this.#fail();
    let [holder, key]: Place = [this.#variable, 0];
    for (let step; (step = this.#take(/(?:->\s*)?[[{]/y));) {
      const isIndex = step.endsWith('[');
      holder = holder[key] as Holder;
      key = isIndex ? parseInt(this.#take(/\d+\s*\]/y) ?? '') : this.#key(/\}/y);
      if (
        typeof holder !== 'object' ||
        !holder ||
        Array.isArray(holder) !== isIndex ||
        !Object.hasOwn(holder, key)
      )
        this.#fail();
    }
    return [holder, key];
  }

  #reference(): unknown {
    // One scalar that stands in two places is written `${\$VAR1->[0]}`.
    const isAlias = this.#take(/\$\{\\/y);
    const [holder, key] = this.#place();
    if (isAlias && !this.#take(/\}/y)) this.#fail();
    const value = holder[key];
    if (value === undefined) this.#fail();
    // Perl has one true and one false, and writes each further use as a reference. Those are not counted.
    if (typeof value !== 'boolean' && value !== null && ++this.#references > this.#limits.aliases)
      throw malformed(`it has more than ${this.#limits.aliases} references`);
    return value;
  }

  #scalar(): unknown {
    const next = this.#take(/(?=[$bd])/y) === undefined ? undefined : this.#text[this.#at];
    if (next === '$') return this.#reference();
    if (next === 'b') return (this.#take(BOOLEAN) ?? this.#fail()).includes('1');
    // It keeps the place for an assignment that follows.
    if (next === 'd') return this.#take(/do\s*\{\s*my \$o\s*\}/y) ? null : this.#fail();
    const word = this.#take(/undef\b|!![01]/y);
    if (word) return word === 'undef' ? null : word === '!!1';
    const number = this.#take(NUMBER);
    if (number === undefined) return this.#string() ?? this.#fail();
    const isExact = /[.e]/i.test(number)
      ? Number.isFinite(Number(number))
      : Number.isSafeInteger(Number(number));
    return isExact ? Number(number) : number;
  }

  #key(end: RegExp): string {
    const key = this.#string() ?? this.#take(/-?\w+(?:::\w+)*/y);
    return key !== undefined && this.#take(end) ? key : this.#fail();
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
