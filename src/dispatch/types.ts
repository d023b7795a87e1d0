import { checkOptions, oneOf, record } from '../support/check';
import { lazy } from '../support/lazy';
import { announce } from './announce';
import type { BackendType } from './backend';
import { OpenDispatcher } from './open-dispatcher';
import { findRegistered, registered } from './registered';
import { COMMON_OPTIONS } from './settings';
import { nameOf, splitChecked } from './split';

const unchecked = lazy((): typeof import('./split-unchecked') => require('./split-unchecked'));

export const builtInTypes = new Map<string, () => BackendType>();

/** Adds the library's own types. Each is loaded when a dispatcher of that type is first opened. */
export function defineTypes(types: Readonly<Record<string, () => BackendType>>): void {
  for (const [name, load] of Object.entries(types)) builtInTypes.set(name, load);
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const typeKey = Object.keys(options).find((key) => nameOf(key, ['type'], options)) ?? 'type';
  const typeName = oneOf([...builtInTypes.keys(), ...registered.keys()])(options[typeKey], `${where}.type`);
  const type = findRegistered(typeName) ?? (builtInTypes.get(typeName) as () => BackendType)();
  const [own, common, warning] = type.options
    ? splitChecked(options, type.options, where)
    : unchecked().splitUnchecked(options, where);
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
