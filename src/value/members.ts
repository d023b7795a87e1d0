import { functionText } from './functions';
import { credential } from './guards';
import { isCallableClient } from './packages';
import { serializerFor } from './serializers';
import {
  copyOf,
  hasMethods,
  isError,
  isObject,
  isPlainObject,
  isRenderable,
  read,
  type Values,
} from './values';
import { isPlainContainer, isUrl, viewOf } from './view';

/** `length` counts neither a rest parameter nor one with a default. */
const HAS_PARAMETER = /^[^(]*\(\s*[^\s)/]/;

/** Whether a value is computed by calling it. A function with a parameter is somebody's callback, and is not. */
export function isLazy(value: unknown): boolean {
  if (typeof value !== 'function' || read(value, 'length') !== 0 || isCallableClient(value)) return false;
  return !HAS_PARAMETER.test(Function.prototype.toString.call(value));
}

/** Whether an object that is given as the values or a context can be taken as it is. Only such a one has lazy values. */
export function isPlainValues(given: object): boolean {
  try {
    if (isPlainContainer(given)) return !Array.isArray(given);
    // Calling the methods of what may be a server would start and stop it.
    if (!isPlainObject(given) || hasMethods(given, 'listen', 'close')) return false;
    return !hasMethods(given, 'toJSON') && !serializerFor(given);
  } catch {
    return false;
  }
}

/** The record that `given` shows; `undefined` if it shows something without named members, such as a list. */
export function recordOf(given: object): Values | undefined {
  try {
    const isOwn = isError(given) && !hasMethods(given, 'toJSON') && !serializerFor(given);
    const view = isOwn ? given : viewOf(given);
    return isObject(view) && !Array.isArray(view) && !isRenderable(view) && !isUrl(view)
      ? (view as Values)
      : undefined;
  } catch {
    return undefined; // what is wrong with it is announced when it is shown
  }
}

/** A copy in which no function is left for anything to call, apart from those under the names in `kept`. */
export function withoutFunctions(record: Values, kept?: ReadonlySet<string>): Record<string, unknown> {
  const copy = copyOf(record);
  for (const key of Object.keys(copy)) {
    const value = copy[key];
    if (typeof value === 'function' && !kept?.has(key)) copy[key] = functionText(value);
  }
  // The walk knows a connection by this method, which the copy has lost.
  if (typeof read(record, 'connect') === 'function')
    for (const key of ['auth', 'password']) if (copy[key]) copy[key] = credential(copy[key], record, []);
  return copy;
}

/** A shallow copy of the members that any object shows as a context. */
export function membersOf(given: object): Record<string, unknown> {
  return isPlainValues(given) ? copyOf(given) : withoutFunctions(recordOf(given) ?? { value: given });
}
