import {
  callable,
  type Checks,
  checkOptions,
  fold,
  looseKeys,
  oneOf,
  record,
  refuse,
} from '../support/check';
import type { BackendFactory, BackendType, TypeOptions } from './backend';
import { OpenDispatcher } from './open-dispatcher';
import { addRegistered, findRegistered, registeredNames } from './registered';
import { COMMON_OPTIONS, type Settings } from './settings';

const builtIn = new Map<string, () => BackendType>();

/** Adds the library's own types. Each is loaded when a dispatcher of that type is first opened. */
export function defineTypes(types: Readonly<Record<string, () => BackendType>>): void {
  for (const [name, load] of Object.entries(types)) builtIn.set(name, load);
}

export function registerType(name: string, factory: BackendFactory, given: TypeOptions): void {
  const where = 'dispatchers.register';
  if (builtIn.has(name.toLowerCase())) refuse(where, name, 'a name that is not built in');
  callable()(factory, where);
  const { options, defaults } = checkOptions(given, { options: record, defaults: record }, where);
  for (const [key, check] of Object.entries(options ?? {})) callable()(check, `${where}.options.${key}`);
  checkOptions(defaults ?? {}, COMMON_OPTIONS, `${where}.defaults`);
  addRegistered(name.toLowerCase(), { options: options as Checks | undefined, defaults, factory });
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const isLoose = looseKeys.has(options);
  const matches = (key: string, wanted: string): boolean =>
    isLoose ? fold(key) === fold(wanted) : key === wanted;
  const typeKey = Object.keys(options).find((key) => matches(key, 'type')) ?? 'type';
  const typeName = oneOf([...builtIn.keys(), ...registeredNames()])(options[typeKey], `${where}.type`);
  const type = findRegistered(typeName) ?? (builtIn.get(typeName) as () => BackendType)();

  const isCommon = (key: string): boolean =>
    Object.keys(COMMON_OPTIONS).some((common) => matches(key, common));
  const ownKeys = Object.keys(options).filter((key) => !isCommon(key));
  const ownChecks =
    type.options ?? Object.fromEntries(ownKeys.map((key) => [key, (value: unknown) => value]));
  const checked = checkOptions(options, { ...COMMON_OPTIONS, ...ownChecks }, where);
  const own = Object.fromEntries(Object.entries(checked).filter(([key]) => Object.hasOwn(ownChecks, key)));
  const settings = { ...checkOptions(type.defaults ?? {}, COMMON_OPTIONS, where), ...checked } as Settings;
  return () =>
    new OpenDispatcher(name, typeName, settings, where, (dispatcher, host) =>
      type.factory(own, dispatcher, host),
    );
}
