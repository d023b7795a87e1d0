// The values that a literal template needs, worked out by the compiler. Mirrors template.ts.

type Stop = ' ' | '%' | '/' | '=' | '<' | '\n' | '\t';
type Foreign =
  '"' | "'" | ':' | ',' | ';' | '-' | '+' | '*' | '(' | '[' | '!' | '?' | '#' | '|' | '@' | '\\' | '>';
type TrimStart<S> = S extends ` ${infer Rest}` ? TrimStart<Rest> : S;

/** Splits the inside of a pair of braces into the name and what follows it. */
type Split<S, Name extends string = ''> = S extends `${infer Char}${infer Rest}`
  ? Char extends Stop
    ? [Name, S]
    : Char extends Foreign
      ? never
      : Split<Rest, `${Name}${Char}`>
  : [Name, ''];

type StartsModifier<S> = S extends `${infer Char}${string}`
  ? Char extends Stop
    ? true
    : Char extends Lowercase<Char>
      ? false
      : true
  : true;

type Needed<Parts> = Parts extends [infer Name extends string, infer Rest]
  ? Name extends '' | '_count' | '_context' | `_context.${string}`
    ? never
    : Rest extends `${string}//${string}`
      ? never
      : StartsModifier<TrimStart<Rest>> extends true
        ? Name
        : never
  : never;

type Innermost<S> = S extends `${string}{${infer Rest}` ? Innermost<Rest> : S;

type Paths<S, Found = never> = S extends `${string}{${infer Inside}}${infer Rest}`
  ? Paths<Rest, Found | Needed<Split<TrimStart<Innermost<Inside>>>>>
  : Found;

type Root<Path> = Path extends `${infer Name}.${string}` ? Name : Path;

/** Any object. Only `any` lets an interface or a class instance match an index signature. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyValues = Readonly<Record<string, any>>;

/** An object that has every value the template `T` names, and whatever else. */
export type ValuesFor<T> = [Paths<T>] extends [never]
  ? AnyValues
  : { readonly [Name in Root<Paths<T>> & string]: unknown } & AnyValues;

/** The arguments after a msgid: the values can be left out only if the template needs none. */
export type ValuesThen<T, Options> = [Paths<T>] extends [never]
  ? [values?: AnyValues, options?: Options]
  : [values: ValuesFor<T>, options?: Options];
