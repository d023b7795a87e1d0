// Type expressions, as Type::Tiny writes them: `~` binds tighter than `&`, and that tighter than `|`.
import { type Convert, matching, WRONG } from './built-in-types';

const NAME = /\s*(\w+(?:(?:::|\.)\w+)*)\s*/y;
const ENUM_ITEM = /\s*(?:"([^"]*)"|'([^']*)'|([^\s,"'[\]]+))\s*(,?)/y;
const SLASHED = /\s*\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])*)\/([a-z]*)\s*/y;
const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '(': ')', '[': ']', '<': '>' };
const PERL_ANCHORS: Readonly<Record<string, string>> = { '\\A': '^', '\\z': '$', '\\Z': '(?=\\n?$)' };

function anyOf(members: readonly Convert[]): Convert {
  return (value) => {
    for (const convert of members) {
      const result = convert(value);
      if (result !== WRONG) return result;
    }
    return WRONG;
  };
}

/** Each checks the value as it came. The first that converts it gives the result. */
function allOf(members: readonly Convert[]): Convert {
  return (value) => {
    let converted = value;
    for (const convert of members) {
      const result = convert(value);
      if (result === WRONG) return WRONG;
      if (converted === value) converted = result;
    }
    return converted;
  };
}

/** Reads one type expression, from a place in a longer text. */
export class TypeReader {
  at: number;
  readonly #source: string;
  readonly #named: ReadonlyMap<string, Convert>;

  constructor(source: string, at: number, named: ReadonlyMap<string, Convert>) {
    this.#source = source;
    this.at = at;
    this.#named = named;
  }

  union(): Convert {
    const members = [this.#intersection()];
    while (this.take(/\s*\|/y)) members.push(this.#intersection());
    return members.length === 1 ? (members[0] as Convert) : anyOf(members);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.#source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  fail(problem: string): never {
    throw new TypeError(`in "${this.#source}" at position ${this.at}: ${problem}`);
  }

  #intersection(): Convert {
    const members = [this.#single()];
    while (this.take(/\s*&/y)) members.push(this.#single());
    return members.length === 1 ? (members[0] as Convert) : allOf(members);
  }

  #single(): Convert {
    if (this.take(/\s*~/y)) {
      const convert = this.#single();
      return (value) => (value !== null && convert(value) === WRONG ? value : WRONG);
    }
    if (this.take(/\s*\(/y)) {
      const convert = this.union();
      return this.take(/\s*\)\s*/y) ? convert : this.fail('")" is expected');
    }
    if (this.take(/\s*(?=qr[/{])/y)) return matching(this.#pattern());
    const name = this.take(NAME)?.[1] ?? this.fail('a type is expected');
    if (!['Enum', 'StrMatch', 'Maybe'].includes(name) || (name === 'Maybe' && this.#named.has(name))) {
      const names = [...this.#named.keys(), 'Enum[...]', 'StrMatch[...]', 'Maybe[...]'];
      return this.#named.get(name) ?? this.fail(`unknown type ${name}; use ${names.join(', ')}`);
    }
    if (!this.take(/\[/y))
      return name === 'Maybe' ? (value): unknown => value : this.fail(`${name} needs its [...]`);
    const convert =
      name === 'Enum' ? this.#enum() : name === 'Maybe' ? this.#maybe() : matching(this.#pattern());
    return this.take(/\s*\]\s*/y) ? convert : this.fail('"]" is expected');
  }

  #maybe(): Convert {
    const convert = this.union();
    return (value) => (value === null ? null : convert(value));
  }

  #enum(): Convert {
    const words: string[] = [];
    for (let more = true; more;) {
      const item = this.take(ENUM_ITEM) ?? this.fail('a word is expected');
      words.push(item[1] ?? item[2] ?? (item[3] as string));
      more = item[4] === ',';
    }
    return (value) => (typeof value !== 'object' && words.includes(String(value)) ? String(value) : WRONG);
  }

  #pattern(): RegExp {
    let [, body, flags] = this.take(SLASHED) ?? [];
    if (body === undefined) {
      const opener = this.take(/\s*qr([^\w\s])/y)?.[1] ?? this.fail('/pattern/ or qr/pattern/ is expected');
      const closer = CLOSERS[opener] ?? opener;
      const start = this.at;
      for (let depth = 1; depth > 0;) {
        const piece = this.take(/\\[^]|[^]/y)?.[0] ?? this.fail(`"${closer}" is expected`);
        depth += piece === closer ? -1 : Number(piece === opener);
      }
      body = this.#source
        .slice(start, this.at - 1)
        .replace(/\\[^]/g, (escape) => PERL_ANCHORS[escape] ?? escape);
      flags = this.take(/([a-z]*)\s*/y)?.[1];
    }
    try {
      return new RegExp(body, flags);
    } catch (error) {
      return this.fail((error as Error).message);
    }
  }
}
