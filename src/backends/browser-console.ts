import type { BackendType } from '../dispatch/backend';
import { bitOf, type Reason } from '../entry/reasons';
import { flag, oneOf } from '../support/check';
import { Redaction } from '../value/redaction';
import { USUAL_SECRETS } from '../value/secrets';

/** The options of the `console` type. Both have an effect on Node only. */
export interface CoreConsoleOptions {
  to?: 'stderr' | 'stdout' | 'STDERR' | 'STDOUT';
  color?: boolean;
}

const OPTIONS = { to: oneOf(['stderr', 'stdout']), color: flag };

function methodFor(reason: Reason): 'debug' | 'info' | 'warn' | 'error' {
  const isBelow = (other: Reason): boolean => bitOf(reason) < bitOf(other);
  return isBelow('INFO') ? 'debug' : isBelow('WARNING') ? 'info' : isBelow('ERROR') ? 'warn' : 'error';
}

/** At the edge the console is the log. Only a cause that holds some is copied. */
function withoutCredentials(cause: unknown): unknown {
  const redaction = new Redaction(USUAL_SECRETS);
  return redaction.under('err', () => redaction.value(cause));
}

/** The `console` type where there is no stderr: the console's own levels, and a cause that can be unfolded. */
export const browserConsoleType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  factory: () => ({
    write({ reason, cause }, line) {
      const text = line.replace(/\n$/, '');
      // The first of several arguments is a format, in which a user's `%c` would swallow the cause.
      const guard = text.includes('%') ? ['%s'] : [];
      console[methodFor(reason)](
        ...(cause === undefined ? [text] : [...guard, text, withoutCredentials(cause)]),
      );
    },
  }),
};
