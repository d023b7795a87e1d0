import { textOf } from '../message/render';
import { hasBrand } from '../support/shared';
import { USUAL_SECRETS } from '../value/secrets';
import { REPORT_ERROR } from '../value/walk';
import { isEntry } from './brand';
import type { Entry } from './entry';
import type { Reason } from './reasons';

/** What a fatal report throws. */
export class ReportError extends Error {
  readonly reason: Reason;
  readonly #entry: Entry;

  /** @internal */
  constructor(entry: Entry) {
    if (!isEntry(entry))
      throw new TypeError('a ReportError is made by a fatal report, such as report.error()');
    const { cause } = entry;
    // An error's message ends up in other people's logs.
    super(
      textOf(entry.message, entry.locale, entry.context, USUAL_SECRETS),
      cause === undefined ? undefined : { cause },
    );
    this.reason = entry.reason;
    this.#entry = entry;
  }

  /** Recognises the errors of every installed copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return hasBrand(value, REPORT_ERROR);
  }

  /** The report. */
  get entry(): Entry {
    return this.#entry;
  }
}

Object.defineProperties(ReportError.prototype, {
  name: { value: 'ReportError', writable: true, configurable: true },
  [REPORT_ERROR]: { value: true },
});
