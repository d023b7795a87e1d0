// The table of the library's own types of dispatcher, which the entry points fill.
import type { BackendType } from './backend';

type Loaders = Readonly<Record<string, () => BackendType>>;

export const builtInTypes = new Map<string, () => BackendType>();
export const reservedNames = new Set<string>();

/** Adds types that are used unless the application registers one of the same name. Each is loaded on first use. */
export function offerTypes(types: Loaders): void {
  for (const [name, load] of Object.entries(types)) builtInTypes.set(name, load);
}

/** Adds types whose names `register()` refuses. That is only for those of 0.1.0: any other name may be in use. */
export function defineTypes(types: Loaders): void {
  offerTypes(types);
  for (const name of Object.keys(types)) reservedNames.add(name);
}
