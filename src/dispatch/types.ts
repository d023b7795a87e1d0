import { type Checks, checkOptions, fold, looseKeys, oneOf, record } from '../support/check';
import { messageOf } from '../value/values';
import { announce } from './announce';
import type { BackendType } from './backend';
import { OpenDispatcher } from './open-dispatcher';
import { findRegistered, registered } from './registered';
import { COMMON_OPTIONS, type Settings } from './settings';

export const builtInTypes = new Map<string, () => BackendType>();

/** Adds the library's own types. Each is loaded when a dispatcher of that type is first opened. */
export function defineTypes(types: Readonly<Record<string, () => BackendType>>): void {
  for (const [name, load] of Object.entries(types)) builtInTypes.set(name, load);
}

/** The common options that are newer than `register()`: a type may well have one of these names for its own ends. */
const NEWER = ['level', 'location', 'mask', 'fields'];

type Options = Record<string, unknown>;
type Split = [own: Options, common: Settings, warning?: string];

function parted(options: Options, isFirst: (key: string) => boolean): [Options, Options] {
  const pairs = Object.entries(options).filter(([, value]) => value !== undefined);
  return [
    Object.fromEntries(pairs.filter(([key]) => isFirst(key))),
    Object.fromEntries(pairs.filter(([key]) => !isFirst(key))),
  ];
}

function nameOf(key: string, names: readonly string[], options: Options): string | undefined {
  return names.find((name) => (looseKeys.has(options) ? fold(name) === fold(key) : name === key));
}

function splitChecked(options: Options, checks: Checks, where: string): Split {
  const checked = checkOptions(options, { ...COMMON_OPTIONS, ...checks }, where);
  const [own, common] = parted(checked, (key) => Object.hasOwn(checks, key));
  if ('level' in common && 'accept' in common) throw new TypeError(`${where}: use level or accept, not both`);
  return [own, common];
}

/** A type without checks gets the newer options too, and they take their common meaning only if they fit it. */
function splitUnchecked(options: Options, where: string): Split {
  const older = Object.keys(COMMON_OPTIONS).filter((name) => !NEWER.includes(name));
  const [own, given] = parted(options, (key) => nameOf(key, older, options) === undefined);
  if (looseKeys.has(options)) looseKeys.add(given);
  const common = checkOptions(given, COMMON_OPTIONS, where);
  let warning: string | undefined;
  for (const [key, value] of Object.entries(own)) {
    const name = nameOf(key, NEWER, options);
    try {
      if (name) Object.assign(common, checkOptions({ [name]: value }, COMMON_OPTIONS, where));
    } catch (error) {
      // It may mean something else to this type. But a slip in a mask lets secrets out, and nothing else shows it.
      if (name === 'mask') warning = `${messageOf(error)}; nothing is masked`;
    }
  }
  return [own, common, warning];
}

/** Checks a dispatcher's options, and returns what makes it. Nothing is opened until that is called. */
export function prepare(name: string, given: unknown, where: string): () => OpenDispatcher {
  const options = record(given, where);
  const typeKey = Object.keys(options).find((key) => nameOf(key, ['type'], options)) ?? 'type';
  const typeName = oneOf([...builtInTypes.keys(), ...registered.keys()])(options[typeKey], `${where}.type`);
  const type = findRegistered(typeName) ?? (builtInTypes.get(typeName) as () => BackendType)();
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
