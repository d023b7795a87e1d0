// The types of dispatcher: the library's own, and those that the application registers.
import { dataOf } from '../format/data';
import { callable, checkOptions, type Checks, oneOf, record, refuse } from '../support/check';
import { fromTypeRow, toTypeRow, type TypeRow } from '../support/older-copies';
import { shared } from '../support/shared';
import { secretsOf } from '../value/secrets';
import { announce } from './announce';
import type { BackendFactory, BackendType, TypeOptions } from './backend';
import { OpenDispatcher } from './open-dispatcher';
import { COMMON_OPTIONS } from './settings';
import { nameOf, splitChecked, splitUnchecked } from './split';

const builtInTypes = new Map<string, () => BackendType>();
const registered = shared('types', () => new Map<string, TypeRow>());

/** Adds the library's own types. Each is loaded when a dispatcher of that type is first opened. */
export function defineTypes(types: Readonly<Record<string, () => BackendType>>): void {
  for (const [name, load] of Object.entries(types)) builtInTypes.set(name, load);
}

export function registerType(name: string, factory: BackendFactory, given: TypeOptions): void {
  const where = 'dispatchers.register';
  // The type "logger" is newer than register(), so an application's own keeps that name.
  if (builtInTypes.has(name.toLowerCase()) && name.toLowerCase() !== 'logger')
    refuse(where, name, 'a name that is not built in');
  callable()(factory, where);
  const { options, defaults } = checkOptions(given, { options: record, defaults: record }, where);
  for (const [key, check] of Object.entries(options ?? {})) callable()(check, `${where}.options.${key}`);
  checkOptions(defaults ?? {}, COMMON_OPTIONS, `${where}.defaults`);
  const type = { options: options as Checks | undefined, defaults, factory };
  registered.set(
    name.toLowerCase(),
    toTypeRow(type, (entry) => dataOf(entry, undefined, secretsOf({}))),
  );
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const typeKey = Object.keys(options).find((key) => nameOf(key, ['type'], options)) ?? 'type';
  const typeName = oneOf([...builtInTypes.keys(), ...registered.keys()].sort())(
    options[typeKey],
    `${where}.type`,
  );
  const row = registered.get(typeName);
  const type = row ? fromTypeRow(row) : (builtInTypes.get(typeName) as () => BackendType)();
  const [own, common, warning] = type.options
    ? splitChecked(options, type.options, where)
    : splitUnchecked(options, where);
  const usual = checkOptions(type.defaults ?? {}, COMMON_OPTIONS, where);
  const accept = common.accept ?? common.level ?? usual.accept ?? usual.level;
  const settings = { ...usual, ...common, accept };
  return () => {
    if (warning) announce('WARNING', warning);
    return new OpenDispatcher(name, typeName, settings, where, (dispatcher, host) =>
      type.factory(own, dispatcher, host),
    );
  };
}
