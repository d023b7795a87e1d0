// The types of dispatcher: the library's own, and those that the application registers.
import type { Entry } from '../entry/entry';
import { dataOf, type EntryData } from '../format/data';
import { originalOf, snapshot } from '../format/redact';
import { callable, checkOptions, type Checks, oneOf, record, refuse } from '../support/check';
import { fromTypeRow, toTypeRow, type TypeRow } from '../support/older-copies';
import { shared } from '../support/shared';
import { secretsOf } from '../value/secrets';
import { announce } from './announce';
import type { BackendFactory, BackendType, TypeOptions } from './backend';
import { builtInTypes, reservedNames } from './built-in';
import { debuggedDomains, modeFromEnvironment } from './environment';
import { DEFAULT_DISPATCHER, refresh } from './hub';
import { OpenDispatcher, type Parts, type HeldEntry } from './open-dispatcher';
import { COMMON_OPTIONS, type Settings, USUAL_LEVELS } from './settings';
import { nameOf, onFirstRead, splitChecked, splitUnchecked } from './split';
import { Throttle } from './throttle';

const registered = shared('types', () => new Map<string, TypeRow>());

export function registerType(name: string, factory: BackendFactory, given: TypeOptions): void {
  const where = 'dispatchers.register';
  if (reservedNames.has(name.toLowerCase())) refuse(where, name, 'a name that is not built in');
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

function findType(options: Record<string, unknown>, where: string): [name: string, type: BackendType] {
  const key = Object.keys(options).find((each) => nameOf(each, ['type'], options)) ?? 'type';
  const names = new Set([...builtInTypes.keys(), ...registered.keys()]);
  const name = oneOf([...names].sort())(options[key], `${where}.type`);
  const row = registered.get(name);
  return [name, row ? fromTypeRow(row) : (builtInTypes.get(name) as () => BackendType)()];
}

/** An option wins over the environment, and that over the type's default. */
function settingsOf(name: string, common: Settings, defaults: Settings): Settings {
  const isDefault = name === DEFAULT_DISPATCHER;
  const isChosen = common.mode !== undefined || common.level !== undefined;
  return {
    ...defaults,
    ...common,
    mode: common.mode ?? (isDefault && !isChosen ? modeFromEnvironment() : undefined) ?? defaults.mode,
    accept: common.accept ?? common.level ?? defaults.accept ?? defaults.level,
    isDebugged: isDefault ? debuggedDomains() : undefined,
  };
}

function partsOf(type: BackendType, own: Record<string, unknown>, settings: Settings): Parts {
  const { locale, fields, throttle } = settings;
  const secrets = secretsOf(settings);
  const snapshotOf = (entry: Entry): HeldEntry => snapshot(entry, secrets, locale);
  const shownData = (entry: Entry): EntryData => dataOf(originalOf(entry, secrets), locale, secrets, fields);
  return {
    secrets,
    createBackend: (dispatcher, host) => type.factory(own, dispatcher, { ...host, dataOf: shownData }),
    createThrottle: throttle ? (write): Throttle => new Throttle(throttle, snapshotOf, write) : undefined,
    snapshot: snapshotOf,
  };
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const [typeName, type] = findType(options, where);
  const { own, common, doubled, warning } = type.options
    ? splitChecked(options, type.options, where)
    : splitUnchecked(options, where);
  for (const option of type.inapplicable?.(own) ?? []) {
    if (option in common) throw new TypeError(`${where}.${option}: it has no effect here; leave it out`);
  }
  const defaults = checkOptions(type.defaults ?? {}, COMMON_OPTIONS, where);
  const settings = settingsOf(name, common, defaults);
  for (const [key, option] of doubled ?? []) {
    onFirstRead(own, key, (value) => {
      // Both meanings have been released. But 0.2.0 knew only the usual levels, and left any other to the type.
      if (option !== 'level' || Object.hasOwn(USUAL_LEVELS, String(value).trim().toLowerCase())) {
        const advice = `if it is the type's own, name it in the options of register()`;
        return announce('WARNING', `${where}.${key} also acts as the common option ${option}; ${advice}`);
      }
      settings.accept = defaults.accept ?? defaults.level;
      refresh();
    });
  }
  return () => {
    if (warning) announce('WARNING', warning);
    return new OpenDispatcher(name, typeName, settings, where, partsOf(type, own, settings));
  };
}
