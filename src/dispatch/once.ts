import { escapeText } from '../format/escape';
import { interned } from '../support/cache';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';

const noted = new Set<string>();

/** True the first time that it is given `key`. */
export function isFirst(key: string): boolean {
  const start = interned(key.slice(0, 500));
  if (noted.has(start)) return false;
  if (noted.size >= LIMITS.cache) noted.clear();
  noted.add(start);
  return true;
}

/** Not an ALERT to the other dispatchers: a report with `to` is meant to leave them alone. */
export function noteUnknownName(name: string, known: readonly string[]): void {
  if (!isFirst(`to ${name}`)) return;
  const text = `reports are sent to "${name}", which is not open; the dispatchers are: ${known.join(', ')}`;
  try {
    platform.writeError(`alert: ${escapeText(text)}\n`);
  } catch {
    // With stderr gone, nobody is left to tell.
  }
}
