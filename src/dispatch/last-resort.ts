import { redactCauseValue } from '../entry/cause-value';
import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { escapeText } from '../support/escape';
import { atExit } from '../support/exit';
import { createFormat } from '../format/format';
import { platform } from '../support/platform';
import { Secrets } from '../value/secrets';
import { lateMember } from './late-members';
import { liveDispatchers } from './swap';

/** All that any dispatcher keeps out, also one that is closing or has been replaced. */
function allSecrets(): Secrets {
  const all = liveDispatchers().flatMap((one) => lateMember(one, 'secrets') ?? []);
  return new Secrets(
    all.flatMap(({ rules }) => rules),
    all.flatMap(({ masks }) => masks),
  );
}

/** Writes to stderr without any dispatcher, for what none of them took. */
export function lastResort(what: Entry | string): void {
  writeToStderr(what, allSecrets());
}

/** For the report that ends the program. A back-end with a queue may lose it as late as at the exit. */
export function lastResortIfLost(entry: Entry): void {
  if (!entry.trail?.wasWritten) return lastResort(entry);
  const { receipts } = entry.trail;
  // By the exit, the dispatcher whose secrets these are may have been closed.
  const secrets = allSecrets();
  if (receipts) atExit(() => receipts.some((hasArrived) => hasArrived()) || writeToStderr(entry, secrets));
}

function writeToStderr(what: Entry | string, secrets: Secrets): void {
  try {
    platform.writeError(
      typeof what === 'string'
        ? `${escapeText(secrets.text(what))}\n`
        : createFormat({}, secrets)(redactCauseValue(what, secrets), MODES.NORMAL),
    );
  } catch {
    // With stderr gone too, nobody is left to tell.
  }
}
