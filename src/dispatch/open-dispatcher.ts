import { type Entry, isEntry } from '../entry/entry';
import { type Detail, type Mode, MODES } from '../entry/modes';
import { ALL, bitOf, checkReason, from, type Mask, type ReasonName } from '../entry/reasons';
import { dataOf, textOf } from '../format/data';
import { createFormat, type Format } from '../format/format';
import { redact } from '../format/redact';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { trouble } from '../support/trouble';
import { holdProcessLocale } from '../translate/process-locale';
import { type Secrets, secretsOf } from '../value/secrets';
import type { Backend, BackendHost } from './backend';
import { Backlog } from './backlog';
import type { Dispatcher, DispatcherStats, Filter } from './dispatcher';
import { hub, type Wants } from './hub';
import type { Settings } from './settings';
import { Throttle } from './throttle';
import { Writer } from './writer';

const FAILING = from('ERROR');

/** A dispatcher: takes a report through its filters, redaction and format to its back-end. */
export class OpenDispatcher implements Dispatcher {
  readonly name: string;
  readonly type: string;
  /** The last resort obeys these too. A dispatcher of the first release has none. */
  readonly secrets: Secrets;
  readonly #settings: Settings;
  readonly #writer: Writer;
  readonly #format: Format;
  readonly #backlog: Backlog | undefined;
  readonly #throttle: Throttle | undefined;
  #mode: Mode;
  #detail: Detail;
  #filters: readonly Filter[] = [];
  #isDisabled = false;
  #isClosed = false;
  #depth = 0;

  constructor(
    name: string,
    type: string,
    settings: Settings,
    where: string,
    create: (dispatcher: Dispatcher, host: BackendHost) => Backend,
  ) {
    this.name = name;
    this.type = type;
    this.#settings = settings;
    this.secrets = secretsOf(settings);
    this.#mode = settings.mode ?? 'NORMAL';
    this.#detail = MODES[this.#mode];
    const offers = {
      where,
      utc: settings.utc ?? false,
      hasOwnFormat: typeof settings.format === 'function',
      dataOf: (entry: Entry) => dataOf(entry, settings.locale, this.secrets),
    };
    this.#writer = new Writer(this, offers, (host) => create(this, host));
    this.#format = createFormat(settings, this.secrets, this.#writer.traits);
    this.#backlog = settings.backlog ? new Backlog(settings.backlog) : undefined;
    this.#throttle = settings.throttle
      ? new Throttle(settings.throttle, (entry) => this.#write(entry))
      : undefined;
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(this.#writer.traits.members ?? {}));
  }

  get mode(): Mode {
    return this.#mode;
  }

  get isDisabled(): boolean {
    return this.#isDisabled;
  }

  get stats(): DispatcherStats {
    return this.#writer.stats;
  }

  get backend(): Backend {
    return this.#writer.backend;
  }

  get hasBacklog(): boolean {
    return this.#backlog !== undefined;
  }

  get isBusy(): boolean {
    return this.#writer.isBusy;
  }

  needs(reason: ReasonName): boolean {
    return (this.wants(DEFAULT_DOMAIN).needs & bitOf(checkReason(reason, 'dispatcher.needs'))) !== 0;
  }

  translate(entry: Entry): string {
    return textOf(entry, this.#settings.locale, this.secrets);
  }

  format(entry: Entry): string {
    return this.#format(entry, this.#detail);
  }

  start(): void {
    this.#writer.traits.start?.();
  }

  configure({
    mode = this.#mode,
    isDisabled = this.#isDisabled,
  }: {
    mode?: Mode;
    isDisabled?: boolean;
  }): void {
    this.#mode = mode;
    this.#detail = MODES[mode];
    this.#isDisabled = isDisabled;
  }

  setFilters(filters: readonly Filter[]): void {
    this.#filters = filters;
  }

  wants(domain: string): Wants {
    const accepted = this.#isDisabled || this.#isClosed ? 0 : this.#accepted(domain);
    const below = accepted && this.#backlog ? (accepted & -accepted) - 1 : 0;
    const { format, backlog, throttle } = this.#settings;
    return {
      needs: accepted | below,
      location: this.#detail.location | (this.#writer.traits.locates ? ALL : 0),
      stack: this.#detail.stack,
      keeps: Boolean(
        this.#writer.isForeign || this.#filters.length || backlog || throttle || typeof format === 'function',
      ),
    };
  }

  /** Never throws. */
  take(original: Entry): void {
    if (this.#isClosed) return;
    // A filter or lazy value may report, but what is reported while writing that would never end.
    if (this.#depth > 1) return;
    this.#depth++;
    hub.writing++;
    holdProcessLocale(original.milliseconds);
    try {
      if (this.#backlog) {
        if ((this.#accepted(original.domain) & original.bit) === 0 && !original.isFatal) {
          return this.#backlog.hold(original);
        }
        if (original.isFatal || original.bit & FAILING) {
          for (const held of this.#backlog.release(original)) this.#pass(held);
        }
      }
      this.#pass(original);
    } finally {
      this.#depth--;
      hub.writing--;
      holdProcessLocale(NaN);
    }
  }

  /** This, `finish()` and `close()` never reject, and settle within the library's patience. */
  flush(): Promise<void> {
    this.#throttle?.flush();
    return this.#writer.flush();
  }

  finish(): Promise<void> {
    this.#throttle?.flush();
    return this.#writer.finish();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#throttle?.flush();
    return this.#writer.close();
  }

  #accepted(domain: string): Mask {
    const { domains, accept } = this.#settings;
    const rule = domains?.find(([name]) => domain === name || domain.startsWith(`${name}.`));
    return rule?.[1] ?? accept ?? this.#detail.shown;
  }

  #pass(original: Entry): void {
    const entry = this.#filters.length === 0 ? original : this.#filtered(original);
    if (entry === undefined || this.#throttle?.admits(entry) === false) return;
    if (this.#write(entry) && original.trail) original.trail.wasWritten = true;
  }

  #filtered(original: Entry): Entry | undefined {
    let entry = original;
    for (const filter of this.#filters) {
      try {
        const result: unknown = filter(entry, this);
        if (!result) return undefined;
        if (!isEntry(result)) throw new TypeError('a filter returns an Entry or undefined');
        entry = result;
      } catch (error) {
        trouble(`the filter ${filter.name || String(filter).slice(0, 60)}`, error);
      }
    }
    return entry;
  }

  #write(entry: Entry): boolean {
    const writer = this.#writer;
    try {
      // A format keeps secrets out by itself; this is for a back-end that reads the entry.
      const shown = writer.isForeign ? redact(entry, this.secrets) : entry;
      return writer.write(shown, writer.traits.reads === 'entry' ? '' : this.#format(entry, this.#detail));
    } catch (error) {
      writer.spoil(error);
      return false;
    }
  }
}
