// Frameworks throw to end a request with a redirect or a page of their own. That is no error, and is not ours to log.
import { isResponse } from '../http/result';
import { member, stringMember } from '../http/thrown';

/** The starts of the `digest` of all that Next's own `unstable_rethrow()` passes on. */
const NEXT_DIGEST =
  /^(NEXT_|DYNAMIC_SERVER_USAGE|BAILOUT_TO_CLIENT_SIDE_RENDERING|HANGING_PROMISE_REJECTION)/;

function isOfNext(thrown: unknown): boolean {
  return (
    NEXT_DIGEST.test(stringMember(thrown, 'digest')) || member(thrown, 'code') === 'NEXT_STATIC_GEN_BAILOUT'
  );
}

/** SvelteKit's `redirect()` and `error()` throw objects of classes that are no Errors, and whose names may be minified. */
function isOfSvelteKit(thrown: unknown): boolean {
  if (typeof member(thrown, 'status') !== 'number' || member(thrown, 'stack') !== undefined) return false;
  const keys = Object.keys(thrown as object)
    .sort()
    .join();
  // A plain `{ status, body }` is how some HTTP clients fail.
  const isPlain = member(member(thrown, 'constructor'), 'name') === 'Object';
  return keys === 'location,status' || (keys === 'body,status' && !isPlain);
}

/** The thrown Response, or that of Hono's HTTPException. */
function responseIn(thrown: unknown): Response | undefined {
  const getResponse = member(thrown, 'getResponse');
  // Other libraries' errors have a method of that name too, which gives something else.
  const response: unknown = typeof getResponse === 'function' ? getResponse.call(thrown) : thrown;
  return isResponse(response) ? response : undefined;
}

export function isSteering(thrown: unknown): boolean {
  return responseIn(thrown) !== undefined || isOfNext(thrown) || isOfSvelteKit(thrown);
}

/** The Response that was thrown. Anything else is thrown on. */
export function responseOrThrow(thrown: unknown): Response {
  const response = responseIn(thrown);
  if (!response) throw thrown;
  return response;
}

/** The status that Next or SvelteKit will answer with, and for a redirect where to. */
export function intentOf(thrown: unknown): { status?: number; location?: string } {
  if (isOfSvelteKit(thrown)) return thrown as { status: number; location?: string };
  const digest = stringMember(thrown, 'digest');
  const [, location, redirect] = /^NEXT_REDIRECT;\w+;(.*);(3\d\d);$/s.exec(digest) ?? [];
  const status = redirect ?? /^NEXT_HTTP_ERROR_FALLBACK;(\d+)/.exec(digest)?.[1];
  return { ...(status && { status: Number(status) }), ...(location && { location }) };
}
