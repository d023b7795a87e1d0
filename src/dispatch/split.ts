// How a dispatcher's options are divided between its type and the dispatcher itself.
import { checkOptions, type Checks, fold, looseKeys } from '../support/check';
import { COMMON_OPTIONS, type Settings } from './settings';

export type Options = Record<string, unknown>;
export type Split = [own: Options, common: Settings, warning?: string];

export function parted(options: Options, isFirst: (key: string) => boolean): [Options, Options] {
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
  return [own, common];
}
