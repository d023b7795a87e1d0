// What the application sees of a request. The adapters keep their own state apart, in the Exchange, so that a program
// can put any member of its own on this object.
import { type Answer, HTML, redirection, withBody } from './answer';
import type { Exchange } from './exchange';
import type { VisitorMessage } from './messages/item';
import { underBase } from './url';

/** What every adapter gives a request: `c` in the router, `req.reasonlog` in Express and Fastify, and `current()`. */
export interface Visit {
  /** The id that each report of this request has in its context. */
  readonly requestId: string;
  /** The visitor's language. Setting it holds for the rest of the request. */
  locale: string;
  /**
   * Translates into the visitor's language, for templates.
   *
   * @example
   * c.loc('Hello, {name}', { name: 'Ada' });
   */
  readonly loc: (msgid: string, values?: object) => string;
  /**
   * Gives the visitor's queued messages, this request's included. A second call gives only the newer ones.
   *
   * A message leaves the queue once its `text` or `html` has been read for an answer that a person sees. It stays
   * if the answer is a redirect or has no body. A HEAD request, a prefetch, and a request for an image, a script
   * or a style sheet get an empty list.
   *
   * @example
   * const list = (await c.messages()).map((message) => `<li>${message.html}</li>`);
   */
  messages(): Promise<VisitorMessage[]>;
  /**
   * Runs `fn` in a try block, logs and queues what it reported, and tells whether it succeeded.
   *
   * @example
   * if (await c.process(() => saveCd(c.body))) return c.redirect('/');
   */
  process(fn: () => unknown): Promise<boolean>;
}

/** A request, with the helpers that make an answer to it. */
export interface AnswerContext<Req> extends Visit {
  /** The server's own request object. */
  readonly req: Req;
  /**
   * Sets the status of the answer.
   *
   * @example
   * return c.status(201).json(cd);
   */
  status(code: number): this;
  /**
   * A redirect. The default status is the 3xx that `status()` has set, else 302 for GET and HEAD, else 303.
   *
   * @example
   * return c.redirect('/login');
   */
  redirect(url: string | URL, status?: number): Answer;
  /**
   * JSON, whatever the client accepts.
   *
   * @example
   * return c.json({ title: 'Kind of Blue' });
   */
  json(data: unknown): Answer;
  /**
   * A page that the application has made, and escaped.
   *
   * @example
   * return c.html('<h1>Welcome</h1>');
   */
  html(page: string): Answer;
  /**
   * The page that the `render` option makes of `data`, the visitor's `messages`, `loc` and `locale`.
   *
   * @example
   * return c.render('catalogue', { cds });
   */
  render(template: string, data?: object): Promise<Answer>;
}

/** Leads from what the application has back to the Exchange. */
export const EXCHANGE = Symbol.for('reasonlog.exchange');

const REDIRECTS = [300, 301, 302, 303, 307, 308];

const LOCALE: PropertyDescriptor & ThisType<RequestContext<unknown>> = {
  enumerable: true,
  configurable: true,
  get(): string {
    return this[EXCHANGE].useLanguage().locale;
  },
  set(locale: string): void {
    this[EXCHANGE].setLocale(locale);
  },
};

export class RequestContext<Req> implements AnswerContext<Req> {
  declare locale: string;
  requestId = '';
  readonly req: Req;
  readonly path: string;
  readonly #exchange: Exchange;

  constructor(exchange: Exchange, req: Req) {
    this.#exchange = exchange;
    this.req = req;
    this.path = exchange.path;
    // An own property, so that `{ ...c }` hands it to a template.
    Object.defineProperty(this, 'locale', LOCALE);
  }

  get [EXCHANGE](): Exchange {
    return this.#exchange;
  }

  get loc(): Visit['loc'] {
    const exchange = this.#exchange;
    return (msgid, values) =>
      exchange.resume(() =>
        exchange.site.domain.loc(msgid, values, { locale: exchange.useLanguage().reading }),
      );
  }

  messages(): Promise<VisitorMessage[]> {
    return this.#exchange.takeMessages();
  }

  process(fn: () => unknown): Promise<boolean> {
    return this.#exchange.process(fn);
  }

  status(code: number): this {
    if (!Number.isInteger(code) || code < 200 || code > 599)
      throw new TypeError(`c.status: ${code} is no status from 200 to 599`);
    this.#exchange.ownStatus = code;
    return this;
  }

  redirect(url: string | URL, status?: number): Answer {
    const { method, site, status: set } = this.#exchange;
    const usual = method === 'GET' || method === 'HEAD' ? 302 : 303;
    const location = underBase(site.basePath, typeof url === 'string' ? url : url.href);
    return redirection(status ?? (REDIRECTS.includes(set) ? set : usual), location);
  }

  html(page: string): Answer {
    return withBody(this.#exchange.status, HTML, page);
  }

  json(data: unknown): Answer {
    const { site, pending, status } = this.#exchange;
    const { contentType, serializer } = site.serializers.jsonWriter(pending.getHeader('content-type'));
    return withBody(status, contentType, serializer.stringify?.(data) ?? 'null');
  }

  async render(template: string, data: object = {}): Promise<Answer> {
    const exchange = this.#exchange;
    const { render } = exchange.site.options;
    if (!render) throw new TypeError('c.render() needs the option `render`');
    const all = { ...data, messages: await this.messages(), loc: this.loc, locale: this.locale };
    const page = await exchange.resume(() => render(template, all));
    return withBody(exchange.status, HTML, page, 'Accept-Language, Cookie');
  }
}
