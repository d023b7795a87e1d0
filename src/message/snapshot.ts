import { shownKeys } from './content';
import type { Message } from './message';
import { copyOf, has, NO_VALUES, read, type Values } from '../value/values';

/** Gives a message that nobody else has seen yet a shallow copy of its values, in place of the caller's. */
export function snapshot(message: Message): Message {
  const { values } = message;
  if (values === NO_VALUES) return message;
  const copy = copyOf(values);
  try {
    if (Object.getPrototypeOf(values) !== Object.prototype) {
      // A class instance: the template may name getters and methods that it inherits.
      for (const key of shownKeys(message)) {
        const name = key.split('.', 1)[0] as string;
        if (Object.hasOwn(copy, name) || !has(values, name)) continue;
        const value = read(values, name);
        copy[name] = typeof value === 'function' ? value.bind(values) : value;
      }
    }
  } catch {
    // A proxy that refuses: copyOf() has announced it.
  }
  (message as { values: Values }).values = copy;
  return message;
}
