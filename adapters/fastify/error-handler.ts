import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ReportError } from '../../src/index';
import { Refusal } from '../http/own';
import { NodeExchange } from '../node/exchange';

type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => void;

/**
 * Fastify warns of a second handler in one context, or refuses it, and has no public way to add one beneath. So its
 * note that there is one is left as it was found. Should that note be renamed, only the warning comes back.
 */
function setUncounted(app: FastifyInstance, handler: ErrorHandler): void {
  const note = Object.getOwnPropertySymbols(app).find(
    ({ description }) => description === 'fastify.errorHandlerAlreadySet',
  );
  const before = note && { [note]: Reflect.get(app, note) as unknown };
  Object.assign(app, note && { [note]: false });
  app.setErrorHandler(handler);
  Object.assign(app, before);
}

/** A handler that the application has set keeps all errors but our own. What it passes on comes to `ours`. */
export function addErrorHandler(app: FastifyInstance, ours: ErrorHandler): void {
  const theirs = app.errorHandler as ErrorHandler;
  setUncounted(app, ours);
  if (/^(bound )?defaultErrorHandler$/.test(theirs.name)) return;
  setUncounted(app, (error, request, reply) => {
    if (error instanceof ReportError || error instanceof Refusal) return ours(error, request, reply);
    const exchange = NodeExchange.of(request);
    return exchange ? exchange.resume(() => theirs(error, request, reply)) : theirs(error, request, reply);
  });
}
