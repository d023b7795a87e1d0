import { hasBrand } from '../support/shared';
import type { Entry } from './entry';

export const ENTRY = Symbol.for('reasonlog.entry');

/** Recognises the entries of every installed copy of the package. */
export function isEntry(value: unknown): value is Entry {
  return hasBrand(value, ENTRY);
}
