import { redactCauseValue } from '../entry/cause-value';
import type { Entry } from '../entry/entry';
import { MODES } from '../entry/modes';
import { escapeText } from '../support/escape';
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
  try {
    const secrets = allSecrets();
    platform.writeError(
      typeof what === 'string'
        ? `${escapeText(secrets.text(what))}\n`
        : createFormat({}, secrets)(redactCauseValue(what, secrets), MODES.NORMAL),
    );
  } catch {
    // With stderr gone too, nobody is left to tell.
  }
}
