import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { escapeText } from '../format/escape';
import { createFormat } from '../format/format';
import { cached } from '../support/cache';
import { platform } from '../support/platform';
import { shared } from '../support/shared';
import { Secrets } from '../value/secrets';
import type { hub as Hub } from './hub';

/** All that any dispatcher keeps out, also one that is closing. */
function allSecrets(): Secrets {
  const hub = shared<typeof Hub | undefined>('hub', () => undefined);
  const all = [...(hub?.outlets ?? []), ...(hub?.closing.keys() ?? [])].flatMap(
    ({ secrets }) => secrets ?? [],
  );
  return new Secrets(
    all.flatMap(({ rules }) => rules),
    all.flatMap(({ masks }) => masks),
  );
}

/** Writes to stderr without any dispatcher, for what none of them took. */
export function lastResort(what: Entry | string): void {
  try {
    const secrets = allSecrets();
    platform.writeError(
      typeof what === 'string'
        ? `${escapeText(secrets.text(what))}\n`
        : createFormat({}, secrets)(what, MODES.NORMAL),
    );
  } catch {
    // With stderr gone too, nobody is left to tell.
  }
}

const noted = cached(() => ({ isDone: false }));

/** True the first time that it is given `key`. */
export function isFirst(key: string): boolean {
  const state = noted(key.slice(0, 500));
  return !state.isDone && (state.isDone = true);
}

/** Not an ALERT to the other dispatchers: a report with `to` is meant to leave them alone. */
export function noteUnknownName(name: string, known: readonly string[]): void {
  if (!isFirst(`to ${name}`)) return;
  lastResort(
    `alert: reports are sent to "${name}", which is not open; the dispatchers are: ${known.join(', ')}`,
  );
}
