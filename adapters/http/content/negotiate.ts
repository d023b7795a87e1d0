import type Negotiator from 'negotiator';
import { lazy } from '../../../src/setup/for-adapters';
import { remembering } from '../own';

const load = lazy((): typeof Negotiator => require('negotiator'));

export function negotiator(headers: Record<string, string>): Negotiator {
  return new (load())({ headers });
}

/** The best of `types` for an Accept header. A parameter such as `charset=utf-8` does not rule its type out. */
export function bestType(accept: string, types: string[]): string | undefined {
  return negotiator({ accept: accept.replace(/;\s*(?!\s|q\s*=)(?:"[^"]*"|[^;,"])*/gi, '') }).mediaType(types);
}

/** Whether the client asks for a page by name and wants it most. A bare wildcard, as from curl, does not. */
export const wantsHtml = remembering(
  (accept) =>
    bestType(accept, ['application/json', 'application/problem+json', 'text/html']) === 'text/html' &&
    /text\/html/i.test(accept),
);
