import type { FastifyReply } from 'fastify';
import { types } from 'node:util';
import { isThenable } from '../../src/setup/for-adapters';
import { Answer } from '../http/answer';
import { answerThrown } from '../http/failure';
import { type PendingHeaders, setHeaders } from '../http/headers';
import type { AnyFatalHandler } from '../http/options';
import { errorStatus, headersOf, member, type Verdict } from '../http/thrown';
import type { NodeExchange } from '../node/exchange';
import { send } from '../node/send';

export function pendingIn(reply: FastifyReply): PendingHeaders {
  return {
    getHeader: (name) => reply.getHeader(name),
    removeHeader: (name) => reply.removeHeader(name),
    // Without the removal, header() would add a cookie to those that the value holds already.
    setHeader: (name, value) => reply.removeHeader(name).header(name, value),
  };
}

/** By the rules of Fastify's own error handler. */
function verdictOf(thrown: unknown, statusBefore: number): Verdict {
  const own = [member(thrown, 'statusCode'), member(thrown, 'status')];
  const status = errorStatus(
    ...own.map((one) => (typeof one === 'string' ? Number(one) : one)),
    statusBefore,
  );
  return { status, headers: headersOf(thrown) };
}

function giveUp(exchange: NodeExchange, error: unknown): void {
  exchange.logThrown(error);
  exchange.res.destroy();
}

function deliver(
  exchange: NodeExchange,
  reply: FastifyReply,
  answer: Answer | undefined,
  error: unknown,
): void {
  if (!answer || exchange.res.headersSent) return void reply.hijack();
  setHeaders(pendingIn(reply), answer.headers);
  const headers = reply.getHeaders() as Answer['headers'];
  const sendThroughHooks = reply.send.bind(reply);
  // If an onSend hook fails on our answer, Fastify's own handler sends that error, text and all. Ours goes instead.
  reply.send = (payload?: unknown): FastifyReply => {
    const isError = types.isNativeError(payload) || payload instanceof Error || payload === error;
    if (!isError || reply.sent || exchange.res.headersSent) return sendThroughHooks(payload);
    if (member(payload, 'message') !== member(error, 'message'))
      exchange.resume(() => exchange.logThrown(payload));
    void reply.hijack();
    try {
      exchange.res.removeHeader('content-encoding');
      send(exchange.res, new Answer(answer.status, headers, answer.body))?.catch((again: unknown) =>
        giveUp(exchange, again),
      );
    } catch (again) {
      giveUp(exchange, again);
    }
    return reply;
  };
  // A serializer that was chosen for the route's data would encode our text once more.
  void reply.code(answer.status).serializer((text: string) => text);
  const { body } = answer;
  void sendThroughHooks(ArrayBuffer.isView(body) ? Buffer.from(body as Uint8Array) : body);
}

/** Replies before it returns, as Fastify's own handler does, unless a fatal handler or a template has to be waited for. */
export function replyToError(
  exchange: NodeExchange,
  reply: FastifyReply,
  error: unknown,
  fatalHandlers: Iterable<AnyFatalHandler>,
): void {
  const { statusCode } = reply;
  const verdictOn = (thrown: unknown): Verdict => verdictOf(thrown, statusCode);
  const answer = answerThrown(
    exchange,
    error,
    exchange.hostWith({ fatalHandlers, pending: pendingIn(reply), verdictOn }),
  );
  if (!isThenable(answer)) return deliver(exchange, reply, answer, error);
  // Meanwhile the reply counts as sent, or the handler would run after a guard's reply.send(error).
  Object.defineProperty(reply, 'sent', { value: true, configurable: true });
  answer
    .finally(() => Reflect.deleteProperty(reply, 'sent'))
    .then((given) => deliver(exchange, reply, given, error))
    .catch((again: unknown) => giveUp(exchange, again));
}
