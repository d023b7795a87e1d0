import { failed, isObject, kindOf, read } from './values';

/** How a function is shown that is not called. */
export function functionText(value: object): string {
  const name = read(value, 'name');
  return `[Function ${(typeof name === 'string' && name) || 'anonymous'}]`;
}

/** Also true for an old-style constructor, such as a Mongoose model, which is known by the members of its prototype. */
export function isClass(value: object): boolean {
  const { prototype } = value as { prototype?: unknown };
  if (isObject(prototype) && Object.getOwnPropertyNames(prototype).length > 1) return true;
  return /^class\b/.test(Function.prototype.toString.call(value));
}

/** A promise comes too late to be shown, but its rejection must not end the program. */
export function unawaited(what: string, result: unknown): unknown {
  if (kindOf(result) === 'Promise')
    (result as Promise<unknown>).catch((error: unknown) => failed(what, error));
  return result;
}

/** What a function gives; any other value as it is. The result is never a function, so nothing calls it again. */
export function force(key: string, value: unknown, owner: object): unknown {
  if (typeof value !== 'function') return value;
  const what = `the lazy value "${key}"`;
  try {
    const result = isClass(value) ? value : unawaited(what, value.call(owner));
    return typeof result === 'function' ? functionText(result) : result;
  } catch (error) {
    return failed(what, error);
  }
}

/** A class as the test for its instances; any other function is a test already. */
export function toTest(given: (value: never) => unknown): (value: unknown) => unknown {
  const { prototype, name } = given as { prototype?: object; name: string };
  const isConstructor = prototype !== undefined && (isClass(given) || /^[A-Z]/.test(name));
  return isConstructor ? (value): boolean => value instanceof given : (given as (value: unknown) => unknown);
}
