import type { Entry } from '../../src/core';
import { report as appReport } from '../../src/index';
import { RequestScope } from '../../src/setup/for-adapters';
import { wantsHtml } from './content/negotiate';
import type { RequestContext } from './context';
import { randomHex } from './crypto';
import {
  type AnswerHead,
  type AnswerHeaders,
  joinCookies,
  joinVary,
  listOf,
  type PendingHeaders,
} from './headers';
import { type Language, named } from './language';
import { backButtonCookie } from './messages/cookies';
import { isForVisitor, type Item, toItem, type VisitorMessage } from './messages/item';
import { Mailbox } from './messages/mailbox';
import { NO_SESSION, report } from './own';
import { isForPerson, type RequestHead, type RequestHeaders } from './request';
import type { Site } from './site';
import { splitUrl } from './url';

const isPage = (head: AnswerHead): boolean => /^text\/html/i.test(String(head.header('content-type')));
/** Without a length, the body may still be in the making as the headers leave. */
const isFinished = (head: AnswerHead): boolean => head.header('content-length') !== undefined;

/** One request and its answer: the scope, the language and the messages. A subclass joins it to a kind of server. */
export abstract class Exchange implements RequestHead {
  readonly site: Site;
  readonly method: string;
  readonly path: string;
  readonly search: string;
  readonly headers: RequestHeaders;
  readonly arrivedAt = Date.now();
  /** What `c.status()` was given. */
  ownStatus: number | undefined = undefined;
  /** The body had JSON::PP's booleans, so its sender can read them. */
  hasPerlBooleans = false;
  /** The answer is one to an error. */
  hasFailed = false;
  readonly #scope = new RequestScope(this);
  #language: Language;
  #hasUsedLanguage = false;
  #mailbox: Mailbox | undefined;
  #isWatchingHead = false;
  /** While it is set, the request's reports are not queued. */
  #isDeaf = false;
  /** The middleware's exchange around a mounted router's, and the other way round. */
  #outer: Exchange | undefined;
  #inner: Exchange | undefined;

  abstract readonly req: unknown;
  /** What the application gets. */
  abstract readonly context: RequestContext<unknown>;
  /** The headers that have been set for the answer so far. */
  abstract readonly pending: PendingHeaders;
  /** The status that has been set for the answer so far. */
  abstract get status(): number;
  abstract get isEncrypted(): boolean;
  abstract get hasBody(): boolean;
  abstract get hasSentHead(): boolean;
  /** Whether the client has gone, for another reason than that `thrown` broke the answer off. */
  abstract hasClientLeft(thrown?: unknown): boolean;
  /** A stream that this server can send, if `value` is a source of bytes. */
  abstract streamOf(value: object): object | undefined;
  /** Sees to it that `changesTo()` is called as the head of the answer leaves, or `abandon()` if it never does. */
  protected abstract watchHead(): void;

  constructor(site: Site, method: string, url: string, headers: RequestHeaders) {
    [this.path, this.search] = splitUrl(url);
    this.site = site;
    this.method = method;
    this.headers = headers;
    this.#language = site.chooseLanguage(headers['accept-language'] ?? '');
  }

  /** Whether the client asks for a page. */
  get isBrowser(): boolean {
    return wantsHtml(this.headers.accept ?? '');
  }

  /** The visitor's language, for something that may end up in the answer. */
  useLanguage(): Language {
    this.#hasUsedLanguage = true;
    return this.#language;
  }

  setLocale(locale: string): void {
    if (locale !== this.#language.locale || !this.site.options.locales) this.#language = named(locale);
  }

  /** Opens the request's scope, and runs `work` in it. `outer` is for a request that has the middleware's already. */
  enter<T>(work: () => T, outer?: Exchange): T {
    const { requestId: ownId, locale, locales } = this.site.options;
    const requestId = this.#callOption(ownId) ?? outer?.context.requestId ?? randomHex(24);
    this.context.requestId = requestId;
    if (outer) this.#nestIn(outer);
    const own = locale && this.#callOption((req) => locale(req, this.#language.locale));
    if (own) this.setLocale(own);
    if (locales) this.#watchHeadOnce();
    const onReport = (entry: Entry): void => {
      // A fatal report is on its way up. Whoever catches it decides what the visitor is told.
      if (entry.isFatal || this.#isDeaf || this.#isHandedOver()) return;
      if (isForVisitor(entry)) this.queue(this.toItem(entry));
    };
    const settings = {
      context: { requestId },
      locale: () => this.useLanguage().reading,
      onReport,
      accept: this.site.forVisitors,
    };
    return this.#scope.open(settings, outer !== undefined, work);
  }

  /** Runs `work` in the request's scope, from whatever async context. */
  resume<T>(work: () => T): T {
    return this.#scope.resume(work);
  }

  /** Whether `thrown` is no error, but a framework's way to end the request. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for a subclass
  isSteering(_thrown: unknown): boolean {
    return false;
  }

  process(fn: () => unknown): Promise<boolean> {
    return this.resume(async () => {
      const rethrow = (thrown: unknown): boolean => this.isSteering(thrown);
      const result = await appReport.try(async () => await fn(), { rethrow });
      result.reportAll({ isFatal: false });
      return result.success;
    });
  }

  /** Logs what was thrown, unless it has been, and gives its entry. The visitor is told nothing yet. */
  logThrown(thrown: unknown): Entry {
    const entry = appReport
      .try(() => {
        throw thrown;
      })
      .wasFatal() as Entry;
    this.#isDeaf = true;
    entry.throw({ isFatal: false, context: { requestId: this.context.requestId } });
    this.#isDeaf = false;
    return entry;
  }

  /** Reports the request, which began at `performance.now()` = `start`. Its query often holds secrets, and is left out. */
  logAccess(start: number, status: number | string, address?: string): void {
    const { accessLog } = this.site.options;
    if (!accessLog) return;
    const ms = Math.round((performance.now() - start) * 10) / 10;
    const values = { method: this.method, path: this.path, status, ms, address };
    const context = { requestId: this.context.requestId };
    const options = { tags: ['access', NO_SESSION], context, isFatal: false };
    const reason = accessLog === true ? 'NOTICE' : accessLog;
    // In the innermost scope, for what report.assign() has added to it.
    (this.#inner ?? this).resume(() =>
      report.log(reason, '{method} {path} {status} {ms} ms', values, options),
    );
  }

  toItem(entry: Entry): Item {
    return toItem(entry, this.site, this.#language.reading);
  }

  /** From its first use on, what waits in it is stored as the head of the answer leaves. */
  mailbox(): Mailbox {
    this.#watchHeadOnce();
    return (this.#mailbox ??= new Mailbox(this.site.queues, this));
  }

  /** A vital message is queued even if the request has made too many. */
  queue(item: Item, isVital = false): void {
    if (this.hasSentHead) return;
    this.mailbox().add(item, isVital);
    // A visitor who clicks twice leaves the first request before its headers are written.
    if (this.hasClientLeft()) this.abandon();
  }

  takeMessages(): Promise<VisitorMessage[]> {
    return this.resume(async () => {
      if (!isForPerson(this)) return [];
      const mailbox = this.mailbox();
      // The mailbox may be new, and not know yet what kind of answer has left.
      if (this.hasSentHead)
        this.changesTo({ status: this.status, header: (name) => this.pending.getHeader(name) });
      const messages = await mailbox.take(this.#language.reading);
      if (messages.length > 0) this.useLanguage();
      if (this.hasClientLeft()) this.abandon();
      return messages;
    });
  }

  /** Marks the answer as that to an error, which no cache may keep, whatever a later hook says. */
  markFailed(): void {
    this.hasFailed = true;
    this.#watchHeadOnce();
    this.#outer?.markFailed();
  }

  /** Stores the messages that the answer does not show, and gives the headers to set, or with `undefined` to remove. */
  changesTo(head: AnswerHead): AnswerHeaders {
    const changes: AnswerHeaders = {};
    const theirCookies = listOf(head.header('set-cookie'));
    const delivery = { isSeen: this.#isSeen(head), isFinished: isFinished(head), cookies: theirCookies };
    const { cookies = [], showsMessages } =
      this.resume(() => this.#mailbox?.commit(this.#language.reading, delivery)) ?? {};
    if (this.hasFailed || (showsMessages && head.header('cache-control') === undefined))
      changes['cache-control'] = 'no-store';
    const isNoStore = /no-store/i.test(String(changes['cache-control'] ?? head.header('cache-control')));
    if (showsMessages && isNoStore && this.headers['sec-fetch-dest'] === 'document')
      cookies.push(backButtonCookie(this));
    if (cookies.length > 0) changes['set-cookie'] = joinCookies(theirCookies, cookies);
    // With this tag, the browser could show the messages again after a 304, which leaves them in the queue.
    if (showsMessages && head.header('etag') !== undefined) changes.etag = undefined;
    const mayBeTranslated = this.#hasUsedLanguage || (isPage(head) && !isFinished(head));
    if (this.site.options.locales && mayBeTranslated)
      changes.vary = joinVary(head.header('vary'), 'Accept-Language');
    return changes;
  }

  /** Stores all messages, since no answer will reach the visitor. */
  abandon(): void {
    const delivery = { isSeen: false, isFinished: true, cookies: [] };
    this.resume(() => this.#mailbox?.commit(this.#language.reading, delivery));
  }

  /** Whether the body of this answer comes before a person's eyes. */
  #isSeen(head: AnswerHead): boolean {
    const { status } = head;
    const isRedirect = status >= 300 && status < 400;
    // A script or an old browser that asks for a missing file gets the site's 404 page, and throws it away.
    const isUnwanted = status === 404 && isPage(head) && !this.isBrowser;
    return !isRedirect && status !== 204 && status !== 205 && !isUnwanted && !this.hasClientLeft();
  }

  #watchHeadOnce(): void {
    if (!this.#isWatchingHead) this.watchHead();
    this.#isWatchingHead = true;
  }

  #nestIn(outer: Exchange): void {
    const { locales, store, sessionId } = this.site.options;
    this.#outer = outer;
    outer.#inner = this;
    if (!locales) this.#language = outer.useLanguage();
    // Only the middleware's default store is sure to be another than the router's. Two objects may be one Redis.
    if (outer.site.options.store || !(store || sessionId)) this.#mailbox = outer.mailbox();
  }

  /** Whether a mounted router queues the request's reports, in this exchange's mailbox. */
  #isHandedOver(): boolean {
    return this.#inner !== undefined && this.#mailbox !== undefined && this.#inner.#mailbox === this.#mailbox;
  }

  /** An option that fails on some odd request must not take the server down. */
  #callOption(option: ((req: unknown) => string | undefined | null) | undefined): string | undefined {
    try {
      return option?.(this.req) || undefined;
    } catch (cause) {
      report.alert('the option `locale` or `requestId` threw', {}, { cause, tags: NO_SESSION });
      return undefined;
    }
  }
}
