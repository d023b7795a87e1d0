import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import type { Limits } from '../http/content/limits';
import { EXCHANGE } from '../http/context';
import { Exchange } from '../http/exchange';
import type { Host } from '../http/failure';
import type { PendingHeaders } from '../http/headers';
import type { Site } from '../http/site';
import { NodeContext } from './context';
import { bytesOf, feeders, isClosed } from './stream';
import { amendHead } from './write-head';

/** A request to node:http, node:https or node:http2, with or without a framework. */
export class NodeExchange extends Exchange {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly pending: PendingHeaders;
  readonly context: NodeContext;
  limits: Limits;
  /** The body is a form, in which an array is a repeated field. */
  hasForm = false;

  constructor(site: Site, req: IncomingMessage, res: ServerResponse, url: string) {
    super(site, req.method ?? 'GET', url, req.headers);
    this.req = req;
    this.res = this.pending = res;
    this.limits = site.limits;
    this.context = new NodeContext(this);
  }

  /** The exchange behind `req.reasonlog`, unless that is from version 0.2.0 or earlier. */
  static of(request: unknown): NodeExchange | undefined {
    return (request as { reasonlog?: { [EXCHANGE]?: NodeExchange } } | undefined)?.reasonlog?.[EXCHANGE];
  }

  get status(): number {
    return this.ownStatus ?? this.res.statusCode;
  }

  get isEncrypted(): boolean {
    return (this.req.socket as TLSSocket | undefined)?.encrypted === true;
  }

  get hasBody(): boolean {
    const { headers, httpVersionMajor } = this.req;
    if (headers['content-length'] !== undefined) return Number(headers['content-length']) > 0;
    if (httpVersionMajor > 1)
      return (this.req as unknown as Http2ServerRequest).stream?.endAfterHeaders === false;
    return headers['transfer-encoding'] !== undefined;
  }

  get hasSentHead(): boolean {
    return this.res.headersSent;
  }

  /** Whether it is too late for another response. A stream that is piped into it counts. */
  get isAnswered(): boolean {
    return this.res.headersSent || feeders(this.res) > 0;
  }

  hasClientLeft(thrown?: unknown): boolean {
    // When a pipeline's source fails, the response is destroyed with that error: then it is not the client that left.
    const { errored } = (this.res as unknown as Partial<Http2ServerResponse>).stream ?? this.res;
    return isClosed(this.res) && !(errored && errored === thrown);
  }

  streamOf(value: object): object | undefined {
    return bytesOf(value);
  }

  override enter<T>(work: () => T, outer?: Exchange): T {
    if (this.site.options.accessLog && !outer?.site.options.accessLog) {
      const { req, res } = this;
      const [start, address] = [performance.now(), req.socket.remoteAddress];
      res.once('close', () =>
        this.logAccess(start, res.writableFinished ? res.statusCode : 'aborted', address),
      );
    }
    return super.enter(work, outer);
  }

  override markFailed(): void {
    super.markFailed();
    if (this.req.httpVersionMajor < 2) this.res.statusMessage = '';
  }

  /** Shows the loop guard where this request is redirected. `pending` is for a framework that keeps its headers apart. */
  watchRedirect(pending = this.pending): void {
    const { guard } = this.site;
    if (guard.watches(this))
      this.res.once('finish', () =>
        guard.noteAnswer(this, this.res.statusCode, pending.getHeader('location')),
      );
  }

  /** Keeps the scope for code that reads the body through the request's events. */
  bindEvents(): void {
    const emit = this.req.emit.bind(this.req) as (...args: unknown[]) => boolean;
    this.req.emit = (...args: unknown[]): boolean => this.resume(() => emit(...args));
  }

  /** Completes what a framework says of its errors with what holds for every server on Node. */
  hostWith(own: Pick<Host, 'fatalHandlers' | 'pending' | 'verdictOn'>): Host {
    const { req, res } = this;
    return {
      ...own,
      watchHandler() {
        const before = feeders(res);
        return (result) => res.headersSent || result === res || feeders(res) > before;
      },
      cut() {
        // Without an error an HTTP/2 stream ends as if all were well. With one, an HTTP/1 server would blame the client.
        if (!res.writableEnded)
          res.destroy(req.httpVersionMajor > 1 ? new Error('the answer failed') : undefined);
      },
    };
  }

  protected watchHead(): void {
    amendHead(this.res, (head) => this.changesTo(head));
    // A test's stand-in for a response may be no emitter.
    this.res.once?.('close', () => this.res.headersSent || this.abandon());
  }
}
