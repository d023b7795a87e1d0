import { callable, checkOptions, fold, isRecord, looseKeys, oneOf, record, refuse } from '../support/check';
import { shared } from '../support/shared';
import type { BackendFactory } from './dispatcher';
import type { Driver, DriverType } from './driver';
import { OpenDispatcher } from './open-dispatcher';
import { COMMON_OPTIONS, type Settings } from './settings';

const builtIn = new Map<string, () => DriverType>();

/** Adds the library's own types. Each is loaded when a dispatcher of that type is first opened. */
export function defineTypes(types: Readonly<Record<string, () => DriverType>>): void {
  for (const [name, load] of Object.entries(types)) builtIn.set(name, load);
}

const registered = shared('types', () => new Map<string, DriverType>());

export function registerType(name: string, factory: BackendFactory): void {
  if (builtIn.has(name.toLowerCase())) refuse('dispatchers.register', name, 'a name that is not built in');
  callable()(factory, 'dispatchers.register');
  registered.set(name.toLowerCase(), {
    create(options, host, where): Driver {
      const backend = factory(options, host.dispatcher);
      if (!isRecord(backend) || typeof backend.write !== 'function') {
        return refuse(`${where}: the result of the factory`, backend, '{ write, flush?, close? }');
      }
      return {
        isForeign: true,
        write: (entry, line) => backend.write(entry, line),
        flush: () => backend.flush?.(),
        close: () => backend.close?.(),
        isBusy: () => backend.flush !== undefined,
      };
    },
  });
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const isLoose = looseKeys.has(options);
  const matches = (key: string, wanted: string): boolean =>
    isLoose ? fold(key) === fold(wanted) : key === wanted;
  const typeKey = Object.keys(options).find((key) => matches(key, 'type')) ?? 'type';
  const typeName = oneOf([...builtIn.keys(), ...registered.keys()])(options[typeKey], `${where}.type`);
  const type = registered.get(typeName) ?? (builtIn.get(typeName) as () => DriverType)();

  const isCommon = (key: string): boolean =>
    Object.keys(COMMON_OPTIONS).some((common) => matches(key, common));
  const ownKeys = Object.keys(options).filter((key) => !isCommon(key));
  const ownChecks =
    type.options ?? Object.fromEntries(ownKeys.map((key) => [key, (value: unknown) => value]));
  const checked = checkOptions(options, { ...COMMON_OPTIONS, ...ownChecks }, where);
  const own = Object.fromEntries(Object.entries(checked).filter(([key]) => Object.hasOwn(ownChecks, key)));
  const settings = { ...type.defaults, ...checked } as Settings;
  return () => new OpenDispatcher(name, typeName, settings, (host) => type.create(own, host, where));
}
