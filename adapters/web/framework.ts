import { STATUS_CODES } from 'node:http';
import type { FatalHandler } from './failure';
import type { SiteOptions } from './options';
import { __x, Refusal } from './own';

/** The options of the Express and Fastify adapters. */
export interface FrameworkOptions extends Omit<SiteOptions, 'limits'> {
  /** Asked in order about each uncaught fatal report, until one returns an answer. */
  fatalHandlers?: readonly FatalHandler[];
}

/** A framework's own 4xx, as for a body that does not parse, keeps its status. Another library's `status` does not count. */
export function fromFramework(thrown: unknown): unknown {
  const {
    statusCode,
    status = statusCode,
    expose,
    code,
    name,
    message,
  } = Object(thrown) as Record<string, unknown>;
  const isOwn = expose === true || name === 'URIError' || String(code).startsWith('FST_');
  if (!isOwn || typeof status !== 'number' || status < 400 || status > 499) return thrown;
  return new Refusal(status, [
    __x('{text}', { text: String(message ?? STATUS_CODES[status]).slice(0, 200) }),
  ]);
}
