const KEY = Symbol.for('reasonlog.shared.1');
const root = globalThis as { [KEY]?: Map<string, unknown> };

/**
 * State that every installed copy of the package in this thread uses together.
 *
 * Copies of different versions meet here, so a stored shape may gain members but never lose or change
 * one, and objects from it are recognised by a registered symbol, never by `instanceof` a local class.
 */
export function shared<T>(name: string, create: () => T): T {
  const store = (root[KEY] ??= new Map());
  if (!store.has(name)) store.set(name, create());
  return store.get(name) as T;
}

/** Whether `value` carries the registered symbol `brand`. */
export function hasBrand(value: unknown, brand: symbol): boolean {
  try {
    return typeof value === 'object' && value !== null && brand in value;
  } catch {
    return false; // a revoked proxy
  }
}
