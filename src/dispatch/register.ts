import { dataOf } from '../format/data';
import { callable, checkOptions, type Checks, record, refuse } from '../support/check';
import { secretsOf } from '../value/secrets';
import type { Backend, BackendFactory, BackendTraits, BackendType, TypeOptions } from './backend';
import { registered } from './registered';
import { COMMON_OPTIONS } from './settings';
import { builtInTypes } from './types';

function addRegistered(name: string, type: BackendType): void {
  registered.set(name, {
    type,
    options: type.options,
    create(options, { dispatcher, drop, ...host }, where) {
      let traits: BackendTraits = {};
      const backend = type.factory(options, dispatcher, {
        ...host,
        where,
        declare: (declared) => void (traits = declared),
        // That release hands over entries that are redacted already, and counts only what is dropped.
        dataOf: (entry) => ({ ...dataOf(entry, undefined, secretsOf({})), msg: dispatcher.translate(entry) }),
        written: () => undefined,
        dropped: drop,
      });
      return {
        isForeign: true,
        isBusy: () => backend.flush !== undefined,
        start: () => traits.start?.(false),
        write: (entry, line) => backend.write(entry, line),
        flush: () => backend.flush?.(),
        close: () => backend.close?.(),
      } as Backend;
    },
  });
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
  addRegistered(name.toLowerCase(), { options: options as Checks | undefined, defaults, factory });
}
