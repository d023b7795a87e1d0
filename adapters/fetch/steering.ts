// Frameworks throw to end a request with a redirect or a page of their own. That is no error, and is not ours to log.
import { isResponse } from '../http/result';
import { member } from '../http/thrown';

/** The starts of the `digest` of all that Next's own `unstable_rethrow()` passes on. */
const NEXT_DIGEST =
  /^(NEXT_|DYNAMIC_SERVER_USAGE|BAILOUT_TO_CLIENT_SIDE_RENDERING|HANGING_PROMISE_REJECTION)/;

function digestOf(thrown: unknown): string {
  const digest = member(thrown, 'digest') ?? member(thrown, 'code');
  return typeof digest === 'string' ? digest : '';
}

/** SvelteKit's `redirect()` and `error()` throw objects that are no Errors. */
function isOfSvelteKit(thrown: unknown): boolean {
  const isPlain = typeof member(thrown, 'status') === 'number' && member(thrown, 'stack') === undefined;
  const keys = isPlain
    ? Object.keys(thrown as object)
        .sort()
        .join()
    : '';
  return keys === 'location,status' || keys === 'body,status';
}

/** Whether it is a Response, or has one, as Hono's HTTPException does. */
function hasResponse(thrown: unknown): boolean {
  return isResponse(thrown) || typeof member(thrown, 'getResponse') === 'function';
}

export function isSteering(thrown: unknown): boolean {
  return hasResponse(thrown) || NEXT_DIGEST.test(digestOf(thrown)) || isOfSvelteKit(thrown);
}

/** The Response that was thrown. Anything else is thrown on. */
export function responseOrThrow(thrown: unknown): Response {
  if (!hasResponse(thrown)) throw thrown;
  return isResponse(thrown) ? thrown : (thrown as { getResponse(): Response }).getResponse();
}

/** The status that Next or SvelteKit will answer with, and for a redirect where to. */
export function intentOf(thrown: unknown): { status?: number; location?: string } {
  if (isOfSvelteKit(thrown)) return thrown as { status: number; location?: string };
  const digest = digestOf(thrown);
  const [, location, redirect] = /^NEXT_REDIRECT;\w+;(.*);(3\d\d);$/s.exec(digest) ?? [];
  const status = redirect ?? /^NEXT_HTTP_ERROR_FALLBACK;(\d+)/.exec(digest)?.[1];
  return { ...(status && { status: Number(status) }), ...(location && { location }) };
}
