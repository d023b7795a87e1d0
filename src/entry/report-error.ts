import { hasBrand } from '../support/shared';
import { type Entry, isEntry } from './entry';
import type { Reason } from './reasons';

const BRAND = Symbol.for('reasonlog.error');

/** What a fatal report throws. */
export class ReportError extends Error {
  readonly reason: Reason;
  readonly #entry: Entry;

  /** @internal */
  constructor(entry: Entry) {
    if (!isEntry(entry))
      throw new TypeError('a ReportError is made by a fatal report, such as report.error()');
    const { cause } = entry;
    super(entry.message.render(entry.locale, entry.context), cause === undefined ? undefined : { cause });
    this.reason = entry.reason;
    this.#entry = entry;
  }

  /** Recognises the errors of every installed copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return hasBrand(value, BRAND);
  }

  /** The report. */
  get entry(): Entry {
    return this.#entry;
  }
}

Object.defineProperties(ReportError.prototype, {
  name: { value: 'ReportError', writable: true, configurable: true },
  [BRAND]: { value: true },
});
