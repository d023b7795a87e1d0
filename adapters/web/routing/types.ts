import { isThenable } from '../../../src/setup/for-adapters';
import { then } from '../../http/own';
import { BUILT_IN, type Convert, matching, WRONG } from './built-in-types';
import { TypeReader } from './type-reader';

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

/** The types of one application. */
export class Types {
  readonly #named = new Map(Object.entries(BUILT_IN));

  define(name: string, spec: TypeSpec): void {
    if (!/^\w+((::|\.)\w+)*$/.test(name))
      throw new TypeError(`"${name}" cannot name a type; use a name such as Sku or Shop::Sku`);
    const convert = this.compile(spec);
    this.#named.set(name, (value) => {
      // Only an expression can say that it takes null. A predicate is not written for it.
      const result = value === null && typeof spec !== 'string' ? WRONG : convert(value);
      if (!isThenable(result)) return result;
      result.then(undefined, () => undefined);
      throw new TypeError(`the type ${name} is async; such a check goes straight into a route's params`);
    });
  }

  compile(spec: TypeSpec): Convert {
    if (typeof spec === 'string') {
      const reader = new TypeReader(spec, 0, this.#named);
      const convert = reader.union();
      return reader.at === spec.length ? convert : reader.fail('"|", "&" or the end is expected');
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
