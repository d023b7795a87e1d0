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

type NoPath = `.${string}` | `${string}.` | `${string}..${string}`;

type Needed<Parts> = Parts extends [infer Name extends string, infer Rest]
  ? Name extends '' | '_count' | '_context' | `_context.${string}` | NoPath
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

/** The path after its first name; empty at its end. */
type After<Path> = Path extends `${string}.${infer Rest}` ? Rest : '';
type First<Path> = Path extends `${infer Name}.${string}` ? Name : Path;

/** The names of the values that the template `T` needs. */
export type ValueNames<T> = First<Paths<T>> & string;

/** A function on the way is called, by any of its overloads. */
type Result<Member> = Member extends {
  (...args: never[]): infer A;
  (...args: never[]): infer B;
  (...args: never[]): infer C;
}
  ? A | B | C
  : Member;

/**
 * Whether a value may well have members that its type does not list: `any`, `unknown`, `object`, `Object`, a class
 * or `Function`, and any Error, on which Node and libraries hang a `code` or a `response`.
 */
type IsOpen<Value> = unknown extends Value
  ? true
  : [keyof Value] extends [never]
    ? Value extends Record<string, never>
      ? false
      : true
    : string extends keyof Value
      ? false // it has every key, and says what stands there
      : keyof Error extends keyof Value
        ? true
        : Value extends CallableFunction | NewableFunction
          ? true
          : 'isPrototypeOf' extends keyof Value
            ? true
            : false;

/** `keyof` leaves out private and protected members, but no other type can stand for one. */
type IsHidden<Value, Name extends string> = Value extends object
  ? Value extends { readonly [Key in Name]?: unknown } & AnyValues
    ? false
    : true
  : false;

/**
 * Includes `true` if `Path` can lead somewhere from `Value`, or from one member of that union. Plain `null` passes:
 * that is what the compiler takes a variable for that only a callback sets.
 */
type Reaches<Value, Path, Name extends string = First<Path> & string> = Path extends ''
  ? true
  : [Value] extends [null | undefined]
    ? true
    : Value extends null | undefined
      ? false
      : IsOpen<Value> extends true
        ? true
        : Name extends keyof Value
          ? Reaches<Result<Value[Name]>, After<Path>>
          : Name extends `${infer Index extends number & keyof Value}`
            ? Reaches<Result<Value[Index]>, After<Path>>
            : IsHidden<Value, Name>;

type Dotted<T> = Extract<Paths<T>, `${string}.${string}`>;

type Keys<V> = V extends unknown ? keyof V : never;

/** The paths that lead nowhere. Among the values themselves, a key may also be a whole path. */
type Missing<Path, V> = Path extends Keys<V> ? never : true extends Reaches<V, Path> ? never : Path;

/**
 * Asks for the paths that `V` lacks, as members, so that the compiler's error names them.
 *
 * While `V` holds a type parameter the condition stays open, and a plain conditional type would refuse
 * every value. As an index it is read as its branches other than `any`, so generic code passes.
 */
type WithPaths<Lacking> = {
  complete: unknown;
  [incomplete: number]: Having<Lacking>;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
}[[Lacking] extends [never] ? 'complete' : any];

/** Any object. Only `any` lets an interface or a class instance match an index signature. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyValues = Readonly<Record<string, any>>;

type Having<Names> = { readonly [Name in Names & string]: unknown } & AnyValues;

/** The two choices differ only in generic code, where the first lets an object literal have any members. */
type Complete<Names, Lacking> = Having<Names | Lacking> | (Having<Names> & WithPaths<Lacking>);

/** An object that has every value the template `T` names, and whatever else. `V` is the type that was given. */
export type ValuesFor<T, V = unknown> = [Paths<T>] extends [never]
  ? AnyValues
  : Complete<Exclude<Paths<T>, Dotted<T>>, Missing<Dotted<T>, V>>;

/** The arguments after a msgid: the values can be left out only if the template needs none. */
export type ValuesThen<T, Options, V = unknown> = [Paths<T>] extends [never]
  ? [values?: AnyValues, options?: Options]
  : [values: V & ValuesFor<T, V>, options?: Options];
