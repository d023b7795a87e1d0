// The type of `c.params`, worked out from a route's literal and its `params` option. Mirrors pattern.ts.
import type { Schema } from './types';

type Trim<S> = S extends ` ${infer Rest}` ? Trim<Rest> : S extends `${infer Rest} ` ? Trim<Rest> : S;
type Unquote<S> = S extends `"${infer Word}"` | `'${infer Word}'` ? Word : S;
type Words<S> = S extends `${infer First},${infer Rest}`
  ? Unquote<Trim<First>> | Words<Rest>
  : Unquote<Trim<S>>;

/** What a schema or a type guard gives; `Otherwise` for any other check. */
type Output<Spec, Own, Otherwise> = Spec extends string
  ? Expression<Spec, Own>
  : Spec extends Schema<infer Value>
    ? Value
    : Spec extends RegExp
      ? string
      : // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a guard's parameter may be anything
        Spec extends (value: any) => value is infer Value
        ? Value
        : Otherwise;

type Single<Name, Own, Raw> = Name extends keyof Own
  ? Output<Own[Name], Omit<Own, Name>, string>
  : Name extends 'Int' | 'PositiveInt' | 'Num' | 'LaxNum' | 'StrictNum'
    ? number
    : Name extends 'Bool'
      ? boolean
      : Name extends `Enum[${infer List}]`
        ? Words<List>
        : Name extends `Maybe[${infer Inner}]`
          ? Expression<Inner, Own, Raw> | (unknown extends Raw ? null : never)
          : Name extends `(${infer Inner})`
            ? Expression<Inner, Own, Raw>
            : Name extends 'Any' | 'Defined' | 'Value' | 'Maybe' | `~${string}`
              ? Raw
              : string;

/** Splits at the first `Mark` that stands outside all brackets. */
type Split<
  S,
  Mark extends string,
  Head extends string = '',
  Open extends unknown[] = [],
> = S extends `${infer C}${infer Rest}`
  ? [C, Open] extends [Mark, []]
    ? [Head, Rest]
    : Split<
        Rest,
        Mark,
        `${Head}${C}`,
        C extends '[' | '('
          ? [...Open, C]
          : C extends ']' | ')'
            ? Open extends [unknown, ...infer Fewer]
              ? Fewer
              : []
            : Open
      >
  : [Head];

/** Of two types that both hold, the one that converts or narrows. */
type Both<A, B> = unknown extends A ? B : string extends A ? (unknown extends B ? A : B) : A;

/** `Raw` is what a type that converts nothing gives: in a path, a string. */
type Expression<S, Own, Raw = unknown> = string extends S
  ? unknown
  : Split<S, '|'> extends [infer First, infer Rest]
    ? Expression<First, Own, Raw> | Expression<Rest, Own, Raw>
    : Split<S, '&'> extends [infer First, infer Rest]
      ? Both<Expression<First, Own, Raw>, Expression<Rest, Own, Raw>>
      : Single<Trim<S>, Own, Raw>;

type IsNameChar<C extends string> = C extends '_' | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`
  ? true
  : Uppercase<C> extends Lowercase<C>
    ? false
    : true;

type TakeName<S, Name extends string = ''> = S extends `${infer C}${infer Rest}`
  ? IsNameChar<C> extends true
    ? TakeName<Rest, `${Name}${C}`>
    : [Name, S]
  : [Name, ''];

/** The text up to the bracket that closes the one before `S`, and what follows it. */
type TakeType<S, Type extends string = '', Open extends unknown[] = []> = S extends `${infer C}${infer Rest}`
  ? C extends ']'
    ? Open extends [unknown, ...infer Fewer]
      ? TakeType<Rest, `${Type}]`, Fewer>
      : [Type, Rest]
    : TakeType<Rest, `${Type}${C}`, C extends '[' ? [...Open, C] : Open>
  : [Type, ''];

type Named<Name extends string, Value, Rest, Own> = Name extends ''
  ? FromPath<Rest, Own>
  : Rest extends `?${infer After}`
    ? { [Key in Name]?: Value } & FromPath<After, Own>
    : { [Key in Name]: Value } & FromPath<Rest, Own>;

type FromPath<Path, Own> = string extends Path
  ? Record<string, unknown>
  : Path extends `${infer Before}:${infer After}`
    ? Before extends `${string}\\`
      ? FromPath<After, Own>
      : TakeName<After> extends [infer Name extends string, infer Rest]
        ? Rest extends `[${infer Inside}`
          ? TakeType<Inside> extends [infer Type, infer Tail]
            ? Named<Name, Expression<Type, Own, string>, Tail, Own>
            : never
          : Named<Name, string, Rest, Own>
        : never
    : unknown;

type Checked<Param, Own> = Output<Param extends { type: infer Spec } ? Spec : Param, Own, unknown>;
type FromOption<Param, Own> = Param extends { many: true }
  ? Checked<Param, Own>[]
  : Checked<Param, Own> | (Param extends { optional: true } ? undefined : never);

type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** The type of `c.params`, from a route's path and its option `params`. */
export type ParamsOf<Path, Options, Own> = Flat<
  Omit<FromPath<Path, Own>, keyof Options> & {
    -readonly [Name in keyof Options]: FromOption<Options[Name], Own>;
  }
>;
