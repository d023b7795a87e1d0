import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { escapeText } from '../format/escape';
import { createFormat } from '../format/format';
import { platform } from '../support/platform';
import { Secrets } from '../value/secrets';
import { hub } from './hub';

/** On Node this is replaced by one that waits for a full pipe. */
export const errorOutput = { write: platform.writeError };

/** All that any dispatcher keeps out, also one that is closing. */
function allSecrets(): Secrets {
  const all = [...hub.outlets, ...hub.closing.keys()].flatMap(({ secrets }) => secrets ?? []);
  return new Secrets(
    all.flatMap(({ rules }) => rules),
    all.flatMap(({ masks }) => masks),
  );
}

/** Writes to stderr without any dispatcher, for what none of them took. */
export function lastResort(what: Entry | string): void {
  try {
    const secrets = allSecrets();
    errorOutput.write(
      typeof what === 'string'
        ? `${escapeText(secrets.text(what))}\n`
        : createFormat({}, secrets)(what, MODES.NORMAL),
    );
  } catch {
    // With stderr gone too, nobody is left to tell.
  }
}
