// How a dispatcher's options are divided between its type and the dispatcher itself.
import { checkOptions, type Checks, fold, looseKeys } from '../support/check';
import { messageOf } from '../value/values';
import { COMMON_OPTIONS, type Settings } from './settings';

type Options = Record<string, unknown>;
interface Split {
  readonly own: Options;
  readonly common: Settings;
  /** The keys of `own` that were taken for a common option too, each with that option's name. */
  readonly doubled?: readonly [key: string, name: string][];
  readonly warning?: string;
}

function parted(options: Options, isFirst: (key: string) => boolean): [Options, Options] {
  const pairs = Object.entries(options).filter(([, value]) => value !== undefined);
  return [
    Object.fromEntries(pairs.filter(([key]) => isFirst(key))),
    Object.fromEntries(pairs.filter(([key]) => !isFirst(key))),
  ];
}

export function nameOf(key: string, names: readonly string[], options: Options): string | undefined {
  return names.find((name) => (looseKeys.has(options) ? fold(name) === fold(key) : name === key));
}

export function splitChecked(options: Options, checks: Checks, where: string): Split {
  const checked = checkOptions(options, { ...COMMON_OPTIONS, ...checks }, where);
  const [own, common] = parted(checked, (key) => Object.hasOwn(checks, key));
  if ('level' in common && 'accept' in common) throw new TypeError(`${where}: use level or accept, not both`);
  return { own, common };
}

/** The common options that are newer than `register()`: a type may well have one of these names for its own ends. */
const NEWER = ['level', 'location', 'mask', 'fields'];

/** A type without checks gets the newer options too, and they take their common meaning only if they fit it. */
export function splitUnchecked(options: Options, where: string): Split {
  const older = Object.keys(COMMON_OPTIONS).filter((name) => !NEWER.includes(name));
  const [own, given] = parted(options, (key) => nameOf(key, older, options) === undefined);
  if (looseKeys.has(options)) looseKeys.add(given);
  const common = checkOptions(given, COMMON_OPTIONS, where);
  const doubled: [string, string][] = [];
  let warning: string | undefined;
  for (const [key, value] of Object.entries(own)) {
    const name = nameOf(key, NEWER, options);
    if (!name || (name === 'level' && (value === '' || 'accept' in common))) continue;
    try {
      Object.assign(common, checkOptions({ [name]: value }, COMMON_OPTIONS, where));
      doubled.push([key, name]);
    } catch (error) {
      // It may mean something else to this type. But a slip in a mask lets secrets out, and nothing else shows it.
      if (name === 'mask' && typeof value !== 'number') warning = `${messageOf(error)}; nothing is masked`;
    }
  }
  return { own, common, doubled, warning };
}

/** Calls `notify` when `options[key]` is first read, which shows that the type has an option of that name. */
export function onFirstRead(options: Options, key: string, notify: (value: unknown) => void): void {
  const given = options[key];
  const set = (value: unknown): void =>
    void Reflect.defineProperty(options, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  let isRead = false;
  Object.defineProperty(options, key, {
    set,
    get() {
      if (isRead) return given;
      isRead = true;
      notify(given);
      return given;
    },
  });
}
