import type { FastifyReply } from 'fastify';
import { types } from 'node:util';
import { isThenable } from '../../src/support/wait';
import { Answer, send } from '../web/answer';
import type { Exchange } from '../web/exchange';
import { answerThrown, type FatalHandler } from '../web/failure';
import { type PendingHeaders, setHeaders } from '../web/headers';
import { errorStatus, headersOf, member, type Verdict } from '../web/thrown';

function pendingIn(reply: FastifyReply): PendingHeaders {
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

function giveUp(c: Exchange, error: unknown): void {
  c.logThrown(error);
  c.res.destroy();
}

function deliver(c: Exchange, reply: FastifyReply, answer: Answer | undefined, error: unknown): void {
  if (!answer || c.res.headersSent) return void reply.hijack();
  setHeaders(pendingIn(reply), answer.headers);
  const headers = reply.getHeaders() as Answer['headers'];
  const sendThroughHooks = reply.send.bind(reply);
  // If an onSend hook fails on our answer, Fastify's own handler sends that error, text and all. Ours goes instead.
  reply.send = (payload?: unknown): FastifyReply => {
    const isError = types.isNativeError(payload) || payload instanceof Error || payload === error;
    if (!isError || reply.sent || c.res.headersSent) return sendThroughHooks(payload);
    if (member(payload, 'message') !== member(error, 'message')) c.resume(() => c.logThrown(payload));
    void reply.hijack();
    try {
      c.res.removeHeader('content-encoding');
      send(c.res, new Answer(answer.status, headers, answer.body))?.catch((again: unknown) =>
        giveUp(c, again),
      );
    } catch (again) {
      giveUp(c, again);
    }
    return reply;
  };
  // A serializer that was chosen for the route's data would encode our text once more.
  void reply.code(answer.status).serializer((text: string) => text);
  void sendThroughHooks(answer.body);
}

/** Replies before it returns, as Fastify's own handler does, unless a fatal handler or a template has to be waited for. */
export function replyToError(
  c: Exchange,
  reply: FastifyReply,
  error: unknown,
  fatalHandlers: readonly FatalHandler[],
): void {
  const { statusCode } = reply;
  const verdictOn = (thrown: unknown): Verdict => verdictOf(thrown, statusCode);
  const answer = answerThrown(c, error, { fatalHandlers, pending: pendingIn(reply), verdictOn });
  if (!isThenable(answer)) return deliver(c, reply, answer, error);
  // Meanwhile the reply counts as sent, or the handler would run after a guard's reply.send(error).
  Object.defineProperty(reply, 'sent', { value: true, configurable: true });
  answer
    .finally(() => Reflect.deleteProperty(reply, 'sent'))
    .then((given) => deliver(c, reply, given, error))
    .catch((again: unknown) => giveUp(c, again));
}
