import type { IncomingMessage, ServerResponse } from 'node:http';
import { type AnswerContext, RequestContext } from '../http/context';
import type { NodeExchange } from './exchange';
import { type Fields, parseQuery } from './form';

/** One request, as its handler sees it. */
export interface Context<Params = Record<string, unknown>> extends AnswerContext<IncomingMessage> {
  /** The route's parameters, each in its type. */
  readonly params: Params;
  /** What each `*` and `**` matched, or a RegExp's groups. */
  readonly splat: readonly (string | string[])[];
  /** The fields of the query. As in `URLSearchParams`, a stray `%` stays, and bytes that are not UTF-8 become U+FFFD. */
  readonly query: Fields;
  /** The parsed body, unchecked. `undefined` without one. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as with JSON.parse, the caller knows its shape
  readonly body: any;
  /** What hooks hand to handlers. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the hook that fills it knows its shape
  locals: Record<string, any>;
  /** Node's own response. */
  readonly res: ServerResponse;
}

export class NodeContext extends RequestContext<IncomingMessage> implements Context {
  readonly res: ServerResponse;
  params: Record<string, unknown> = {};
  splat: Context['splat'] = [];
  body: unknown = undefined;
  locals: Context['locals'] = {};
  readonly #exchange: NodeExchange;
  #query: Fields | undefined;

  constructor(exchange: NodeExchange) {
    super(exchange, exchange.req);
    this.#exchange = exchange;
    this.res = exchange.res;
  }

  get query(): Fields {
    return (this.#query ??= parseQuery(this.#exchange.search, this.#exchange.limits));
  }
}
