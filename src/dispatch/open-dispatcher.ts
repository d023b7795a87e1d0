import { redactCauseValue } from '../entry/cause-value';
import type { Entry } from '../entry/entry';
import type { Wants } from '../entry/gates';
import { type Detail, type Mode, MODES } from '../entry/modes';
import type { ReasonSet, Reason, ReasonName } from '../entry/reasons';
import { ALL, bitOf, checkReason, from, REASONS } from '../entry/reasons';
import { messageText } from '../format/data';
import { createFormat, type Format } from '../format/format';
import { originalOf, redact } from '../format/redact';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { holdProcessLocale } from '../support/process-locale';
import { giveBack } from '../value/json';
import type { Secrets } from '../value/secrets';
import type { Backend, BackendHost } from './backend';
import { Lineage } from './backlog';
import type { Dispatcher, DispatcherStats, Filter } from './dispatcher';
import { filtered } from './filters';
import { hub } from './hub';
import { allowAssigning, lateMember } from './late-members';
import type { Settings } from './settings';
import type { Throttle } from './throttle';
import { Writer } from './writer';

const FAILING = from('ERROR');
const isFailure = (entry: Entry): boolean => entry.isFatal || (entry.bit & FAILING) !== 0;

export type Changes = { mode?: Mode; isDisabled?: boolean };

/** A report that is kept for later, with its values as they were at the call, and about the characters it holds. */
export interface HeldEntry {
  readonly entry: Entry;
  readonly size: number;
}

/** What the options call for. The dispatcher does not import these, so a page that sets no option carries none. */
export interface Parts {
  readonly secrets: Secrets;
  createBackend(dispatcher: Dispatcher, host: Omit<BackendHost, 'dataOf'>): Backend;
  createThrottle?(write: (entry: Entry) => void): Throttle;
  /** Needed for a backlog. */
  snapshot?(entry: Entry): HeldEntry;
}

/** A dispatcher: takes a report through its filters, redaction and format to its back-end. */
export class OpenDispatcher implements Dispatcher {
  readonly name: string;
  readonly type: string;
  readonly #parts: Parts;
  readonly #settings: Settings;
  readonly #writer: Writer;
  readonly #format: Format;
  readonly #throttle: Throttle | undefined;
  #lineage = new Lineage(this);
  #mode: Mode;
  #detail: Detail;
  #filters: readonly Filter[] = [];
  #isDisabled = false;
  #isClosed = false;
  #depth = 0;

  static {
    allowAssigning(this.prototype);
  }

  constructor(name: string, type: string, settings: Settings, where: string, parts: Parts) {
    this.name = name;
    this.type = type;
    this.#settings = settings;
    this.#parts = parts;
    this.#mode = settings.mode ?? 'NORMAL';
    this.#detail = this.#detailOf(this.#mode);
    const offers = { where, utc: settings.utc ?? false, hasOwnFormat: typeof settings.format === 'function' };
    this.#writer = new Writer(this, offers, (host) => parts.createBackend(this, host));
    this.#format = createFormat(settings, parts.secrets, this.#writer.traits);
    this.#throttle = parts.createThrottle?.((entry) => this.#write(entry));
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(this.#writer.traits.members ?? {}));
  }

  get mode(): Mode {
    return this.#mode;
  }

  get isDisabled(): boolean {
    return this.#isDisabled || this.#isClosed;
  }

  get stats(): DispatcherStats {
    return this.#writer.stats;
  }

  get backend(): Backend {
    return this.#writer.backend;
  }

  /** The last resort obeys these too. */
  get secrets(): Secrets {
    return this.#parts.secrets;
  }

  get lineage(): Lineage {
    return this.#lineage;
  }

  get hasBacklog(): boolean {
    return Boolean(this.#settings.backlog);
  }

  /** Whether its back-end has records that it will write by itself, given the time. */
  get isHolding(): boolean {
    return this.#writer.traits.confirms === true && this.#writer.stats.waiting > 0;
  }

  get isBusy(): boolean {
    return this.#writer.isBusy;
  }

  needs(reason: ReasonName): boolean;
  needs(): Reason[];
  needs(reason?: ReasonName): boolean | Reason[] {
    const { needs } = this.wants(DEFAULT_DOMAIN);
    if (reason === undefined) return REASONS.filter((each) => needs & bitOf(each));
    return (needs & bitOf(checkReason(reason, 'dispatcher.needs'))) !== 0;
  }

  translate(entry: Entry): string {
    const { secrets } = this.#parts;
    return messageText(originalOf(entry, secrets), this.#settings.locale, secrets);
  }

  format(entry: Entry): string {
    return this.#format(originalOf(entry, this.#parts.secrets), this.#detailIn(entry.domain));
  }

  /** Returns the step that cannot be undone, for when no other dispatcher can refuse to start any more. */
  start(previous: OpenDispatcher | undefined, isReload: boolean): () => void {
    if (previous) this.#lineage = lateMember(previous, 'lineage') ?? new Lineage(previous);
    this.#writer.start(isReload);
    return () => this.#writer.commit(isReload);
  }

  configure({ mode = this.#mode, isDisabled = this.#isDisabled }: Changes): void {
    this.#mode = mode;
    this.#detail = this.#detailOf(mode);
    this.#isDisabled = isDisabled;
  }

  setFilters(filters: readonly Filter[]): void {
    this.#filters = filters;
  }

  wants(domain: string, loggerLevel: ReasonSet = 0): Wants {
    const { format, backlog, throttle } = this.#settings;
    const accepted = this.isDisabled ? 0 : this.#accepted(domain, loggerLevel);
    const below = accepted && backlog ? (accepted & -accepted) - 1 : 0;
    const detail = this.#detailIn(domain);
    return {
      needs: (accepted | below) & hub.threshold,
      location: detail.location | (this.#writer.traits.locates ? ALL : 0),
      stack: detail.stack,
      keeps: Boolean(
        this.#writer.runsUserCode ||
        this.#filters.length ||
        backlog ||
        throttle ||
        typeof format === 'function',
      ),
    };
  }

  /** Never throws. */
  take(original: Entry, loggerLevel: ReasonSet = 0): void {
    if (this.#isClosed) return;
    const { first } = this.#lineage;
    if (first !== this && original.trail?.isNewTo(first, original.bit) === false) return;
    if (this.#writer.runsUserCode && this.#writer.withholds(original)) return;
    // A filter or lazy value may report, but what is reported while writing that would never end.
    if (this.#depth > 1)
      return this.#writer.dropUnformatted(original, new RangeError('its reports nest too deep'), true);
    this.#depth++;
    hub.writing++;
    try {
      holdProcessLocale(original.milliseconds);
      const most = this.#settings.backlog;
      if (most && !original.isFatal && (this.#accepted(original.domain, loggerLevel) & original.bit) === 0) {
        const { entry, size } = this.#parts.snapshot?.(original) ?? { entry: original };
        this.#lineage.hold(entry, most, size);
      } else this.#pass(original);
    } finally {
      this.#depth--;
      hub.writing--;
      holdProcessLocale(NaN);
    }
  }

  /** This, `finish()` and `close()` never reject, and give up on a back-end that takes too long. */
  flush(): Promise<void> {
    this.#throttle?.flush();
    return this.#writer.flush();
  }

  finish(): Promise<void> {
    this.#throttle?.flush();
    return this.#writer.finish();
  }

  /** Takes no more reports. */
  stop(): void {
    this.#isClosed = true;
    this.#throttle?.flush();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#throttle?.flush();
    return this.#writer.close();
  }

  #accepted(domain: string, loggerLevel: ReasonSet): ReasonSet {
    const { isDebugged, domains, accept } = this.#settings;
    if (isDebugged?.(domain)) return ALL;
    return (
      domains?.find(([pattern]) => pattern.test(domain))?.[1] ?? accept ?? this.#detail.shown | loggerLevel
    );
  }

  #detailOf(mode: Mode): Detail {
    return { ...MODES[mode], location: MODES[mode].location | (this.#settings.location ?? 0) };
  }

  #detailIn(domain: string): Detail {
    return this.#settings.isDebugged?.(domain) ? this.#detailOf('DEBUG') : this.#detail;
  }

  #pass(original: Entry): void {
    const entry = this.#filters.length === 0 ? original : filtered(original, this.#filters, this);
    if (entry === undefined) return;
    // A backlog and its failure come together and whole, so the throttle sees neither.
    const hadBacklog = (isFailure(original) || isFailure(entry)) && this.#writeBacklog(entry);
    if (!hadBacklog && this.#throttle?.admits(entry) === false) return;
    if (!this.#write(entry) || !original.trail) return;
    original.trail.wasWritten = true;
    if (original.isFatal) (original.trail.receipts ??= []).push(this.#writer.receipt());
  }

  /** Returns whether there was any. */
  #writeBacklog(failure: Entry): boolean {
    const held = this.#lineage.release(failure).flatMap((each) => filtered(each, this.#filters, this) ?? []);
    for (const each of held) this.#write(each);
    return held.length > 0;
  }

  #write(given: Entry): boolean {
    const writer = this.#writer;
    let isCounted = false;
    try {
      const entry = redactCauseValue(given, this.#parts.secrets);
      const { toWriter } = this.#format;
      const detail = this.#detailIn(entry.domain);
      if (toWriter && writer.traits.writeBytes && !writer.runsUserCode) {
        const json = toWriter(entry, detail);
        const isWritten = writer.write(entry, json.out.view());
        isCounted = true;
        giveBack(json);
        return isWritten;
      }
      // A format keeps secrets out by itself; this is for a back-end that reads the entry.
      const shown = writer.runsUserCode ? redact(entry, this.#parts.secrets) : entry;
      return writer.write(shown, writer.traits.reads === 'entry' ? '' : this.#format(entry, detail));
    } catch (error) {
      if (!isCounted) writer.dropUnformatted(given, error);
      return false;
    }
  }
}
