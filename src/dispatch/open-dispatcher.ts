import { currentState, states } from '../entry/async-state';
import { type Entry, isEntry } from '../entry/entry';
import { type Detail, type Mode, MODES } from '../entry/modes';
import { bitOf, checkReason, from, type Mask, type ReasonName } from '../entry/reasons';
import { textOf } from '../format/data';
import { createFormat, type Format } from '../format/format';
import { redact } from '../format/redact';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { trouble } from '../support/trouble';
import { inTime, isThenable } from '../support/wait';
import { holdProcessLocale } from '../translate/process-locale';
import { type Secrets, secretsOf } from '../value/secrets';
import { Backlog } from './backlog';
import type { Dispatcher, Filter } from './dispatcher';
import type { Driver, Host } from './driver';
import { Health } from './health';
import { hub, type Wants } from './hub';
import type { Settings } from './settings';
import { Throttle } from './throttle';

const FAILING = from('ERROR');

/** A dispatcher: takes a report through its filters, redaction and format to its back-end. */
export class OpenDispatcher implements Dispatcher {
  readonly name: string;
  readonly type: string;
  /** The last resort obeys these too. A dispatcher of the first release has none. */
  readonly secrets: Secrets;
  readonly #settings: Settings;
  readonly #health: Health;
  readonly #driver: Driver;
  readonly #format: Format;
  readonly #backlog: Backlog | undefined;
  readonly #throttle: Throttle | undefined;
  readonly #pending = new Set<PromiseLike<unknown>>();
  #mode: Mode;
  #detail: Detail;
  #filters: readonly Filter[] = [];
  #isDisabled = false;
  #isClosed = false;
  #depth = 0;

  constructor(name: string, type: string, settings: Settings, create: (host: Host) => Driver) {
    this.name = name;
    this.type = type;
    this.#settings = settings;
    this.secrets = secretsOf(settings);
    this.#mode = settings.mode ?? 'NORMAL';
    this.#detail = MODES[this.#mode];
    const health = (this.#health = new Health(name, this));
    this.#driver = create({
      dispatcher: this,
      utc: settings.utc ?? false,
      hasOwnFormat: typeof settings.format === 'function',
      fail: (error) => health.fail(error),
      drop: (count) => health.drop(count),
    });
    this.#format = createFormat(settings, this.secrets, this.#driver);
    this.#backlog = settings.backlog ? new Backlog(settings.backlog) : undefined;
    this.#throttle = settings.throttle
      ? new Throttle(settings.throttle, (entry) => this.#write(entry))
      : undefined;
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(this.#driver.members ?? {}));
  }

  get mode(): Mode {
    return this.#mode;
  }

  get isDisabled(): boolean {
    return this.#isDisabled;
  }

  get hasBacklog(): boolean {
    return this.#backlog !== undefined;
  }

  get isBusy(): boolean {
    return this.#pending.size > 0 || (this.#driver.isBusy?.() ?? false);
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
    this.#driver.start?.();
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
      location: this.#detail.location | (this.#driver.locates ?? 0),
      stack: this.#detail.stack,
      keeps: Boolean(
        this.#driver.isForeign || this.#filters.length || backlog || throttle || typeof format === 'function',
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
    return this.#settle(() => this.#driver.flush?.());
  }

  finish(): Promise<void> {
    return this.#settle(() => (this.#driver.finish ? this.#driver.finish() : this.#driver.flush?.()));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const flushed = this.flush();
    // With nothing to wait for, descriptors and timers are given back before the call returns.
    if (this.isBusy) await flushed;
    await Promise.all([flushed, this.#attempt(() => this.#driver.close?.())]);
    this.#health.settle();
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
    const driver = this.#driver;
    try {
      // A format keeps secrets out by itself; this is for a back-end that reads the entry.
      const shown = driver.isForeign || driver.sendsContext ? redact(entry, this.secrets) : entry;
      const line = driver.skipsFormat ? '' : this.#format(entry, this.#detail);
      if (driver.isForeign) this.#track(this.#apart(() => driver.write(shown, line)));
      else driver.write(shown, line);
      return true;
    } catch (error) {
      this.#lose(error);
      return false;
    }
  }

  /** Runs a back-end's code outside the caller's try blocks, and out of this dispatcher's own hearing. */
  #apart<T>(work: () => T): T {
    const state = currentState();
    return states.run({ ...state, station: undefined, muted: [...(state.muted ?? []), this] }, work);
  }

  #track(result: unknown): void {
    if (!isThenable(result)) return;
    const settled: Promise<unknown> = Promise.resolve(result)
      .then(undefined, (error: unknown) => this.#lose(error))
      .then(() => this.#pending.delete(settled));
    this.#pending.add(settled);
  }

  #lose(error: unknown): void {
    this.#health.fail(error);
    this.#health.drop(1);
  }

  async #settle(flush: () => unknown): Promise<void> {
    this.#throttle?.flush();
    const pending = [...this.#pending];
    await this.#attempt(pending.length > 0 ? () => Promise.all(pending).then(flush) : flush);
    // Writes that hang are waited for once.
    for (const write of pending) this.#pending.delete(write);
    this.#health.settle();
  }

  async #attempt(work: () => unknown): Promise<void> {
    try {
      const result = this.#driver.isForeign ? this.#apart(work) : work();
      if (isThenable(result)) await inTime(result);
    } catch (error) {
      this.#health.fail(error);
    }
  }
}
