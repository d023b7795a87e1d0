import { lazy } from '../../../src/setup/for-adapters';
import { isSameText, randomId, sign } from '../crypto';
import type { RequestHead } from '../request';

// Each id has a cookie name of its own. Two first requests that overlap each start a queue, and under
// one name the second cookie would replace the first, and lose its messages.
const PREFIX = 'reasonlog.';
const NAME = /^reasonlog\.[\w-]{6}$/;
/** `ID.SIGNATURE`, and `.TIME-DIGEST` for each batch that is on its way to the store. */
const VALUE = /^([\w-]+)\.[\w-]*((?:\.[0-9a-z]{1,10}-[\w-]{11})*)$/;
/** An id from a server that did not have the key yet. Unsigned, it may be made up: it is read, but never written to again. */
const SINGLE_USE = /^once-[\w-]{24}$/;

const cookie = lazy((): typeof import('cookie') => require('cookie'));

/** The messages of one response, known by when they left and by the digest of the last one. */
export interface Batch {
  readonly time: number;
  readonly digest: string;
}

export interface QueueCookie {
  readonly name: string;
  readonly id: string;
  readonly isSigned: boolean;
  readonly batches: readonly Batch[];
}

/** Set-Cookie headers by the cookie's name, so that a later word on one cookie replaces an earlier. */
export type CookieChanges = Map<string, string>;

function valueOf({ id, isSigned, batches }: QueueCookie, secret: string): string {
  const tail = batches.map(({ time, digest }) => `.${time.toString(36)}-${digest}`).join('');
  const signature = isSigned ? sign(id + tail, secret).slice(0, 22) : '';
  return `${id}.${signature}${tail}`;
}

function verified(name: string, value: string, secret: string | undefined): QueueCookie | undefined {
  const [, id, tail = ''] = VALUE.exec(value) ?? [];
  if (id === undefined) return undefined;
  const batches = tail
    .split('.')
    .slice(1)
    .map((text) => ({ time: parseInt(text, 36), digest: text.slice(-11) }));
  const found = { name, id, isSigned: !SINGLE_USE.test(id), batches };
  if (found.isSigned && secret === undefined) return undefined;
  return isSameText(value, valueOf(found, secret ?? '')) ? found : undefined;
}

export function hasQueueCookie({ headers }: RequestHead): boolean {
  return headers.cookie?.includes(PREFIX) ?? false;
}

/** The names of all our cookies in a request, and those of them that hold. Browsers send the oldest first. */
export function readCookies(
  request: RequestHead,
  secret: string | undefined,
): { names: string[]; valid: QueueCookie[] } {
  const all = hasQueueCookie(request) ? Object.entries(cookie().parse(request.headers.cookie ?? '')) : [];
  const ours = all.filter(([name]) => NAME.test(name));
  return {
    names: ours.map(([name]) => name),
    valid: ours.flatMap(([name, value = '']) => verified(name, value, secret) ?? []),
  };
}

export function newCookie(isSigned: boolean): QueueCookie {
  const random = randomId();
  return {
    name: PREFIX + random.slice(0, 6),
    id: isSigned ? random : `once-${random}`,
    isSigned,
    batches: [],
  };
}

function header(request: RequestHead, name: string, value: string, maxAge?: number): string {
  // A forged header can only make the forger's own cookie stricter.
  const secure = request.isEncrypted || /^https\b/i.test(String(request.headers['x-forwarded-proto']));
  return cookie().serialize(name, value, { path: '/', httpOnly: true, sameSite: 'lax', secure, maxAge });
}

export function setCookie(request: RequestHead, given: QueueCookie, secret = ''): string {
  return header(request, given.name, valueOf(given, secret));
}

/**
 * Chrome's back button restores even a `no-store` page from memory, unless a cookie has changed since the page
 * was requested. This cookie is that change, and is never read.
 */
export function backButtonCookie(request: RequestHead): string {
  return header(request, `${PREFIX}shown`, randomId(), 1);
}

export function withdrawal(request: RequestHead, name: string): string {
  return header(request, name, '', 0);
}
