import { escapeText } from '../format/escape';
import { cached } from '../support/cache';
import { platform } from '../support/platform';

const noted = cached(() => ({ isDone: false }));

/** True the first time that it is given `key`. */
export function isFirst(key: string): boolean {
  const state = noted(key.slice(0, 500));
  return !state.isDone && (state.isDone = true);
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
