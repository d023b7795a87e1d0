import type { IncomingMessage, ServerResponse } from 'node:http';
import { report as appReport, type Entry } from '../../src/index';
import { Context as ReportContext } from '../../src/value/context';
import { logAccess } from './access-log';
import { type Answer, HTML, redirection, withBody } from './answer';
import { decoderFor } from './content/charset';
import { type Fields, parseForm } from './content/form';
import type { Limits } from './content/limits';
import type { Context, Visit } from './context';
import { type Language, named } from './language';
import { type Item, showItem, type VisitorMessage } from './messages/item';
import { isForVisitor, Mailbox, toItem } from './messages/mailbox';
import { NO_SESSION, report } from './own';
import { newRequestId } from './request-id';
import { RequestScope } from './scope';
import type { Site } from './site';
import { feeders, isClosed } from './stream';
import { splitUrl, underBase } from './url';
import { amendHead } from './write-head';

const REDIRECTS = [300, 301, 302, 303, 307, 308];
const decodeUtf8 = decoderFor('utf-8');

/** The one implementation of Context, with what the adapters need beside it. */
export class Exchange implements Context {
  readonly site: Site;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly path: string;
  readonly search: string;
  readonly arrivedAt = Date.now();
  requestId = '';
  language: Language;
  limits: Limits;
  params: Record<string, unknown> = {};
  splat: readonly (string | string[])[] = [];
  body: unknown = undefined;
  hasForm = false;
  /** The body had JSON::PP's booleans, so its sender can read them. */
  hasPerlBooleans = false;
  /** What `status()` was given. */
  ownStatus: number | undefined = undefined;
  /** A router further in queues the request's reports, in this one's mailbox. */
  isHandedOver = false;
  readonly #scope = new RequestScope();
  #query: Fields | undefined;
  #locals: Context['locals'] | undefined;
  #mailbox: Mailbox | undefined;
  #hasQueued = false;
  #isDeaf = false;

  constructor(site: Site, req: IncomingMessage, res: ServerResponse, url: string) {
    [this.path, this.search] = splitUrl(url);
    this.site = site;
    this.req = req;
    this.res = res;
    this.limits = site.limits;
    this.language = site.chooseLanguage(req.headers['accept-language'] ?? '');
  }

  get locale(): string {
    return this.language.locale;
  }

  set locale(locale: string) {
    if (locale !== this.locale || !this.site.options.locales) this.language = named(locale);
  }

  get query(): Fields {
    return (this.#query ??= parseForm(this.search, this.limits, decodeUtf8));
  }

  get locals(): Context['locals'] {
    return (this.#locals ??= {});
  }

  get loc(): Visit['loc'] {
    return (msgid, values) =>
      this.resume(() => this.site.domain.loc(msgid, values, { locale: this.language.reading }));
  }

  /** Whether it is too late for another response. A stream that is piped into it counts. */
  get isAnswered(): boolean {
    return this.res.headersSent || feeders(this.res) > 0;
  }

  status(code: number): this {
    if (!Number.isInteger(code) || code < 200 || code > 599)
      throw new TypeError(`c.status: ${code} is no status from 200 to 599`);
    this.ownStatus = code;
    return this;
  }

  redirect(url: string | URL, status?: number): Answer {
    const set = this.ownStatus ?? this.res.statusCode;
    const usual = this.req.method === 'GET' || this.req.method === 'HEAD' ? 302 : 303;
    const location = underBase(this.site.basePath, typeof url === 'string' ? url : url.href);
    return redirection(status ?? (REDIRECTS.includes(set) ? set : usual), location);
  }

  html(page: string): Answer {
    return withBody(this.ownStatus ?? this.res.statusCode, HTML, page);
  }

  json(data: unknown): Answer {
    const { contentType, serializer } = this.site.serializers.jsonWriter(this.res.getHeader('content-type'));
    return withBody(
      this.ownStatus ?? this.res.statusCode,
      contentType,
      serializer.stringify?.(data) ?? 'null',
    );
  }

  async render(template: string, data: object = {}): Promise<Answer> {
    const { render } = this.site.options;
    if (!render) throw new TypeError('c.render() needs the option `render`');
    const all = { ...data, messages: await this.messages(), loc: this.loc, locale: this.locale };
    const page = await this.resume(() => render(template, all));
    return withBody(this.ownStatus ?? this.res.statusCode, HTML, page, 'Accept-Language, Cookie');
  }

  messages(): Promise<VisitorMessage[]> {
    return this.resume(async () => {
      // Nobody would see them in the answer to HEAD.
      const items = this.req.method === 'HEAD' ? [] : await this.mailbox().take();
      return items.map((item) => showItem(item, this.language.reading));
    });
  }

  process(fn: () => unknown): Promise<boolean> {
    return this.resume(async () => {
      const result = await appReport.try(async () => await fn());
      result.reportAll({ isFatal: false });
      return result.success;
    });
  }

  /** Opens the request's scope, and runs `work` in it. `outer` is for a request that has the middleware's already. */
  enter<T>(work: () => T, outer?: Exchange): T {
    const { requestId, locale, accessLog } = this.site.options;
    this.requestId = this.#ask(requestId) ?? outer?.requestId ?? newRequestId();
    if (outer) this.#takeOver(outer);
    const own = locale && this.#ask((req) => locale(req, this.locale));
    if (own) this.locale = own;
    if (accessLog && !outer?.site.options.accessLog)
      logAccess(this, accessLog === true ? 'NOTICE' : accessLog);
    const onReport = (entry: Entry): void => {
      // A fatal report is on its way up. Whoever catches it decides what the visitor is told.
      if (entry.isFatal || this.#isDeaf || this.isHandedOver) return;
      if (isForVisitor(entry)) this.queue(toItem(entry, this.site));
    };
    const context = new ReportContext({ requestId: this.requestId });
    const settings = {
      context,
      locale: () => this.language.reading,
      onReport,
      accept: this.site.forVisitors,
    };
    return this.#scope.open(settings, outer !== undefined, work);
  }

  /** Runs `work` in the request's scope, from whatever async context. */
  resume<T>(work: () => T): T {
    return this.#scope.resume(work);
  }

  /** Keeps the scope for code that reads the body through the request's events. */
  bindEvents(): void {
    const emit = this.req.emit.bind(this.req) as (...args: unknown[]) => boolean;
    this.req.emit = (...args: unknown[]): boolean => this.resume(() => emit(...args));
  }

  /** From its first use on, what waits in it is stored as the headers are written. */
  mailbox(): Mailbox {
    if (this.#mailbox) return this.#mailbox;
    this.#mailbox = new Mailbox(this.site.queues, this.req);
    amendHead(this.res, () => this.#commit());
    return this.#mailbox;
  }

  queue(item: Item, isVital = false): void {
    if (this.res.headersSent) return;
    this.mailbox().add(item, isVital);
    // A visitor who clicks twice leaves the first request before its headers are written.
    if (isClosed(this.res)) this.#commit();
    else if (!this.#hasQueued) this.res.once('close', () => this.#commit());
    this.#hasQueued = true;
  }

  /** Logs what was thrown, unless it has been, and gives its entry. The visitor is told nothing yet. */
  logThrown(thrown: unknown): Entry {
    const entry = appReport
      .try(() => {
        throw thrown;
      })
      .wasFatal() as Entry;
    this.#isDeaf = true;
    entry.throw({ isFatal: false, context: { requestId: this.requestId } });
    this.#isDeaf = false;
    return entry;
  }

  #takeOver(outer: Exchange): void {
    const { locales, store, sessionId } = this.site.options;
    if (!locales) this.language = outer.language;
    // Only the middleware's default store is sure to be another than the router's. Two objects may be one Redis.
    if ((store || sessionId) && !outer.site.options.store) return;
    this.#mailbox = outer.mailbox();
    outer.isHandedOver = true;
  }

  #commit(): string[] {
    return this.resume(() => this.mailbox().commit(this.language.reading));
  }

  /** An option that fails on some odd request must not take the server down. */
  #ask(option: ((req: IncomingMessage) => string | undefined) | undefined): string | undefined {
    try {
      return option?.(this.req) || undefined;
    } catch (cause) {
      report.alert('the option `locale` or `requestId` threw', {}, { cause, tags: NO_SESSION });
      return undefined;
    }
  }
}
