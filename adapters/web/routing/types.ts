import { isThenable } from '../own';

/** The part of the Standard Schema interface that is used here. zod, Valibot and ArkType have it. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}
type SchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly unknown[] };

/** A type expression, a pattern, a predicate or a Standard Schema. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a predicate may declare what it expects
export type TypeSpec = string | RegExp | Schema | ((value: any) => boolean | Promise<boolean>);

export const WRONG = Symbol('wrong type');

/** Gives the value in its type, or `WRONG`. Only an async schema or predicate gives a promise. */
export type Convert = (value: unknown) => unknown;

const matching =
  (pattern: RegExp): Convert =>
  (value) =>
    typeof value === 'string' && value.search(pattern) >= 0 ? value : WRONG;

const int: Convert = (value) => {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  return Number.isSafeInteger(number) ? (number as number) + 0 : WRONG;
};

function significantDigits(text: string): string {
  const digits = text.replace(/e.*/i, '').replace(/\D/g, '');
  return digits.slice(digits.search(/[^0]|$/), [...digits].findLastIndex((digit) => digit !== '0') + 1);
}

const num: Convert = (value) => {
  if (typeof value === 'number') return Number.isFinite(value) ? value : WRONG;
  if (
    typeof value !== 'string' ||
    value.length > 400 ||
    !/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value)
  )
    return WRONG;
  // Exact means that the number gives the same digits back.
  const number = Number(value);
  return Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(value)
    ? number
    : WRONG;
};

const bool: Convert = (value) => {
  const word = typeof value === 'object' ? '' : String(value).toLowerCase();
  return (
    ['1', 'true', 'on', 'yes'].includes(word) || (['0', 'false', 'off', 'no'].includes(word) ? false : WRONG)
  );
};

const isoDate: Convert = (value) =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) && new Date(value).toJSON()?.startsWith(value)
    ? value
    : WRONG;

const BUILT_IN: Readonly<Record<string, Convert>> = {
  Int: int,
  PositiveInt: (value) => {
    const number = int(value);
    return number !== WRONG && (number as number) > 0 ? number : WRONG;
  },
  Num: num,
  Str: (value) => (typeof value === 'string' ? value : WRONG),
  Bool: bool,
  Uuid: matching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i),
  IsoDate: isoDate,
  Slug: matching(/^(?!.*--)[a-z0-9]([a-z0-9-]*[a-z0-9])?$/),
};

const NAME = /\s*(\w+(?:(?:::|\.)\w+)*)\s*/y;
const ENUM_ITEM = /\s*(?:"([^"]*)"|'([^']*)'|([^\s,"'[\]]+))\s*(,?)/y;
const SLASHED = /\s*\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])*)\/([a-z]*)\s*/y;

/** Reads one type expression, from a place in a longer text. */
class TypeReader {
  at: number;
  readonly #source: string;
  readonly #named: ReadonlyMap<string, Convert>;

  constructor(source: string, at: number, named: ReadonlyMap<string, Convert>) {
    this.#source = source;
    this.at = at;
    this.#named = named;
  }

  union(): Convert {
    const members = [this.#single()];
    while (this.take(/\s*\|/y)) members.push(this.#single());
    if (members.length === 1) return members[0] as Convert;
    return (value) => {
      for (const convert of members) {
        const result = convert(value);
        if (result !== WRONG) return result;
      }
      return WRONG;
    };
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

  #single(): Convert {
    const name = this.take(NAME)?.[1] ?? this.fail('a type is expected');
    if (name !== 'Enum' && name !== 'StrMatch') {
      const names = [...this.#named.keys(), 'Enum[...]', 'StrMatch[...]'];
      return this.#named.get(name) ?? this.fail(`unknown type ${name}; use ${names.join(', ')}`);
    }
    if (!this.take(/\[/y)) this.fail(`${name} needs its [...]`);
    const convert = name === 'Enum' ? this.#enum() : matching(this.#pattern());
    return this.take(/\s*\]\s*/y) ? convert : this.fail('"]" is expected');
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
      if (!this.take(/\s*qr\{/y)) this.fail('/pattern/ or qr{pattern} is expected');
      const start = this.at;
      for (let depth = 1; depth > 0;) {
        const piece = this.take(/\\[^]|[^]/y)?.[0] ?? this.fail('"}" is expected');
        depth += Number(piece === '{') - Number(piece === '}');
      }
      body = this.#source
        .slice(start, this.at - 1)
        .replace(/\\[^]/g, (escape) => ({ '\\A': '^', '\\z': '$' })[escape] ?? escape);
      flags = this.take(/[a-z]*/y)?.[0];
    }
    try {
      return new RegExp(body, flags);
    } catch (error) {
      return this.fail((error as Error).message);
    }
  }
}

function then<T>(result: T | PromiseLike<T>, next: (value: T) => unknown): unknown {
  return isThenable(result) ? (result as PromiseLike<T>).then(next) : next(result as T);
}

/** The types of one application. */
export class Types {
  readonly #named = new Map(Object.entries(BUILT_IN));

  define(name: string, spec: TypeSpec): void {
    if (!/^\w+((::|\.)\w+)*$/.test(name))
      throw new TypeError(`"${name}" cannot name a type; use a name such as Sku or Shop::Sku`);
    const convert = this.compile(spec);
    this.#named.set(name, (value) => {
      const result = convert(value);
      if (!isThenable(result)) return result;
      result.then(undefined, () => undefined);
      throw new TypeError(`the type ${name} is async; such a check goes straight into a route's params`);
    });
  }

  compile(spec: TypeSpec): Convert {
    if (typeof spec === 'string') {
      const reader = new TypeReader(spec, 0, this.#named);
      const convert = reader.union();
      return reader.at === spec.length ? convert : reader.fail('"|" or the end is expected');
    }
    const standard = (spec as Partial<Schema> | undefined)?.['~standard'];
    if (standard)
      return (value) => then(standard.validate(value), (result) => (result.issues ? WRONG : result.value));
    if (typeof spec === 'function')
      return (value) => then(spec(value), (isRight) => (isRight ? value : WRONG));
    if (Object.prototype.toString.call(spec) === '[object RegExp]') return matching(spec as RegExp);
    throw new TypeError('a type is an expression such as "Int", a RegExp, a predicate or a Standard Schema');
  }

  /** The type in brackets that starts at `from` in a route, and where it ends. */
  inRoute(route: string, from: number): { convert: Convert; end: number } {
    const reader = new TypeReader(route, from + 1, this.#named);
    const convert = reader.union();
    return reader.take(/\]/y) ? { convert, end: reader.at } : reader.fail('"]" is expected');
  }
}
