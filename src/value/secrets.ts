import type { Checked } from '../support/check';
import { checkRedact, type Rules } from './redact-rules';

export const SECRET_OPTIONS = { redact: checkRedact };

/** What one dispatcher keeps out of its records. */
export class Secrets {
  readonly rules: Rules | undefined;
  /** Whether the application named any. Only then does a back-end get a redacted copy of the entry. */
  readonly areNamed: boolean;

  constructor({ redact }: Checked<typeof SECRET_OPTIONS>) {
    this.rules = redact;
    this.areNamed = redact !== undefined;
  }
}

export function secretsOf(settings: Checked<typeof SECRET_OPTIONS>): Secrets {
  return new Secrets(settings);
}
