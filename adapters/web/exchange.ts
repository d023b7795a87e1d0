import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Entry, Message, report as appReport } from '../../src/index';
import { logAccess } from './access-log';
import { Answer, HTML, redirection, TEXT, withBody } from './answer';
import { decoderFor } from './content/body';
import { type Fields, parseForm } from './content/form';
import type { Context, Visit } from './context';
import { holdResponse } from './messages/hold';
import { type Item, showItem, type VisitorMessage } from './messages/item';
import { isForVisitor, Mailbox, toItem } from './messages/mailbox';
import { NO_SESSION, report } from './own';
import { newRequestId } from './request-id';
import type { Site } from './site';
import { splitUrl } from './url';

const SETTLED = Promise.resolve();
const decodeUtf8 = decoderFor('utf-8');

/** The one implementation of Context, with what the adapters need beside it. */
export class Exchange implements Context {
  readonly site: Site;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly path: string;
  requestId = '';
  locale: string;
  params: Record<string, unknown> = {};
  splat: readonly (string | string[])[] = [];
  body: unknown = undefined;
  hasForm = false;
  /** False where the framework has a hook that can wait for `commit()`. */
  holdsResponse = true;
  /** Settles when the messages have been stored, and what was written meanwhile has gone on. */
  settled: Promise<unknown> = SETTLED;
  readonly #search: string;
  #query: Fields | undefined;
  #mailbox: Mailbox | undefined;
  #status: number | undefined;
  #isHolding = false;
  #isDeaf = false;
  #isCommitted = false;

  constructor(site: Site, req: IncomingMessage, res: ServerResponse, url: string) {
    [this.path, this.#search] = splitUrl(url);
    this.site = site;
    this.req = req;
    this.res = res;
    this.locale = site.chooseLocale(req.headers['accept-language'] ?? '');
  }

  get query(): Fields {
    return (this.#query ??= parseForm(this.#search, this.site.limits, decodeUtf8));
  }

  get loc(): Visit['loc'] {
    return (msgid, values) => this.site.domain.loc(msgid, values, { locale: this.locale });
  }

  get mailbox(): Mailbox {
    return (this.#mailbox ??= new Mailbox(this.site.post, this.req));
  }

  /** Whether it is too late for another response. A stream that is piped into it counts. */
  get isAnswered(): boolean {
    return this.res.headersSent || this.res.listenerCount('unpipe') > 0;
  }

  status(code: number): this {
    if (!Number.isInteger(code) || code < 200 || code > 599)
      throw new TypeError(`c.status: ${code} is no status from 200 to 599`);
    this.#status = code;
    return this;
  }

  redirect(
    url: string,
    status = this.req.method === 'GET' || this.req.method === 'HEAD' ? 302 : 303,
  ): Answer {
    return redirection(status, url);
  }

  html(page: string): Answer {
    return withBody(this.#status ?? this.res.statusCode, HTML, page);
  }

  async render(template: string, data: object = {}): Promise<Answer> {
    const { render } = this.site.options;
    if (!render) throw new TypeError('c.render() needs the option `render`');
    const page = await render(template, {
      ...data,
      messages: await this.messages(),
      loc: this.loc,
      locale: this.locale,
    });
    return withBody(this.#status ?? this.res.statusCode, HTML, page, 'Accept-Language, Cookie');
  }

  async messages(): Promise<VisitorMessage[]> {
    // Nobody would see them in the answer to HEAD.
    return this.req.method === 'HEAD'
      ? []
      : (await this.mailbox.take()).map((item) => showItem(item, this.locale));
  }

  async process(fn: () => unknown): Promise<boolean> {
    const result = await appReport.try(async () => await fn());
    result.reportAll({ isFatal: false });
    return result.success;
  }

  /** Runs `work` in the request's scope. */
  enter<T>(work: () => T): T {
    const { requestId, locale, sessionMessages, accessLog } = this.site.options;
    this.requestId = this.#ask(requestId) ?? newRequestId();
    if (locale) this.locale = this.#ask((req) => locale(req, this.locale)) ?? this.locale;
    if (accessLog) logAccess(this, accessLog === true ? 'NOTICE' : accessLog);
    const onReport = (entry: Entry): void => {
      // A fatal report is on its way up. Whoever catches it decides what the visitor is told.
      if (!entry.isFatal && !this.#isDeaf && isForVisitor(entry)) this.queue(toItem(entry, this.site));
    };
    const context = { requestId: this.requestId };
    return appReport.scope({ context, locale: () => this.locale, onReport, accept: sessionMessages }, work);
  }

  /** Keeps the scope for code that reads the body through the request's events. Call it inside the scope. */
  bindEvents(): void {
    this.req.emit = AsyncResource.bind(this.req.emit.bind(this.req));
  }

  queue(item: Item, isVital = false): void {
    if (this.#isCommitted || this.res.headersSent) return;
    this.mailbox.add(item, isVital);
    this.holdForStore();
  }

  holdForStore(): void {
    if (this.#isHolding || !this.holdsResponse || this.mailbox.isEmpty) return;
    this.#isHolding = true;
    holdResponse(this.res, (release) => {
      this.settled = Promise.resolve(this.commit() ?? [])
        .then(release)
        .catch((error: unknown) => {
          this.logThrown(error);
          this.res.destroy();
        });
    });
  }

  /** Stores the waiting messages, if there are any, and gives the cookies that the response needs. */
  commit(): Promise<string[]> | undefined {
    this.#isCommitted = true;
    return this.#mailbox?.isEmpty === false ? this.#mailbox.commit(this.locale) : undefined;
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

  /** The response for what a handler returned. */
  toAnswer(result: unknown): Answer {
    if (result instanceof Answer) return result;
    const status = this.#status ?? this.res.statusCode;
    if (result === undefined || result === this)
      return new Answer(this.#status ?? (status === 200 ? 204 : status), {}, '');
    const ownType = this.res.getHeader('content-type') as string | undefined;
    if (typeof result === 'string' || result instanceof Message)
      return withBody(status, ownType ?? TEXT, String(result));
    if (ArrayBuffer.isView(result))
      return withBody(status, ownType ?? 'application/octet-stream', result as Uint8Array);
    const { contentType, serializer } = this.site.serializers.writerFor(this.req.headers);
    return withBody(status, contentType, serializer.stringify?.(result) as string, 'Accept');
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
