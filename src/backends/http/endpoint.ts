// One request to the server. The URL and the headers hold credentials, so no error from here quotes them.
import { unheardBy } from '../../dispatch/loop-guard';
import { type Check, isRecord } from '../../support/check';
import { platform } from '../../support/platform';
import { TextDecoder, TextEncoder } from '../../support/text-codecs';
import { messageOf } from '../../value/values';
import { isPage } from './page';
import type { HttpRecord, Protocol } from './protocols';

export const TIMEOUT_MS = 10_000;
const LONGEST_RETRY_AFTER_MS = 600_000;
/** How much of an answer is read. */
const ANSWER_LENGTH = 65_536;

/** Browsers let requests outlive their page only while their bodies have 64 KiB in all. */
let keepaliveRoom = 65_536;

export const checkUrl: Check<URL> = (value, where) => {
  try {
    const base = (globalThis as { location?: { href: string } }).location?.href;
    const url =
      value && (typeof value === 'string' || isRecord(value)) ? new URL(String(value), base) : undefined;
    if (url && /^https?:$/.test(url.protocol)) return url;
  } catch {
    // Its error would quote the URL.
  }
  throw new TypeError(`${where}: use a URL that starts with http:// or https://`);
};

export const checkHeaders: Check<Record<string, string>> = (value, where) => {
  if (!isRecord(value) || Symbol.iterator in value) throw new TypeError(`${where}: use a plain object`);
  const headers = Object.entries(value)
    .filter(([, content]) => content !== undefined)
    .map(([name, content]) => {
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`${where}: a header's name is not valid`);
      if (/^(content-length|(content|transfer)-encoding)$/i.test(name))
        throw new TypeError(`${where}.${name}: it is set for each request; leave it out`);
      const text = typeof content === 'string' || typeof content === 'number' ? String(content).trim() : '\0';
      if (/[^\t -~\xa0-\xff]/.test(text))
        throw new TypeError(`${where}.${name}: use one line of Latin-1 text`);
      return [name.toLowerCase(), text];
    });
  return Object.fromEntries(headers) as Record<string, string>;
};

/** What became of a request. */
export interface Answer {
  /** The HTTP status, or `undefined` if none came. */
  readonly status?: number;
  /** With a status of success: how many of the records the server has rejected. */
  readonly rejected?: number;
  /** In milliseconds. */
  readonly retryAfter?: number;
  /** What to announce, should records be lost. */
  readonly error: Error;
}

/** Undoes a URL's percent-encoding, with one character for each byte, as `btoa()` takes it. */
function decoded(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** The header holds seconds, or a date. */
function retryAfterOf(header: string | null): number | undefined {
  const milliseconds = Number(header) * 1000 || Date.parse(header ?? '') - Date.now();
  return milliseconds > 0 ? Math.min(milliseconds, LONGEST_RETRY_AFTER_MS) : undefined;
}

async function startOf(response: Response): Promise<string> {
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let text = '';
  try {
    while (reader && text.length < ANSWER_LENGTH) {
      const { done, value } = await reader.read();
      if (done) break;
      text += decoder.decode(value, { stream: true });
    }
    await reader?.cancel();
  } catch {
    // The status has come, and that decides.
  }
  return text;
}

interface EndpointSettings {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly protocol: Protocol;
  readonly compress: boolean;
  readonly dispatcher: object;
}

export class Endpoint {
  readonly #dispatcher: object;
  readonly #url: URL;
  readonly #headers: Readonly<Record<string, string>>;
  readonly #protocol: Protocol;
  readonly #compresses: boolean;
  /** The path, and the words of the headers, the password and the query, in lower case. */
  readonly #secrets: readonly string[];
  readonly #requests = new Set<AbortController>();

  constructor({ url, headers: given, protocol, compress, dispatcher }: EndpointSettings) {
    this.#dispatcher = dispatcher;
    const login = url.username || url.password ? decoded(`${url.username}:${url.password}`) : '';
    const headers = { ...(login && { authorization: `Basic ${btoa(login)}` }), ...given };
    const secrets = [login, url.search, decoded(url.search), ...Object.values(headers)].join(' ');
    // Some services have the key in the path, whose short words, such as `logs`, are in many an explanation.
    const path = url.pathname === '/' ? [] : [url.pathname, ...(url.pathname.match(/[a-z\d]{12,}/gi) ?? [])];
    this.#secrets = [...path, ...(secrets.match(/[a-z\d]+/gi) ?? [])].map((text) => text.toLowerCase());
    this.#headers = { 'content-type': protocol.contentType, ...headers };
    // fetch() refuses a URL with a password.
    this.#url = Object.assign(new URL(url), { username: '', password: '' });
    this.#protocol = protocol;
    this.#compresses = compress && typeof CompressionStream === 'function';
  }

  /** How many bytes of records a page that is being closed can still send. */
  get roomWhenLeaving(): number {
    return keepaliveRoom - this.#protocol.bodyOf([]).length;
  }

  /** Never rejects. With `isUrgent` the request has started when this returns, and so is not compressed. */
  async post(records: readonly HttpRecord[], isUrgent: boolean): Promise<Answer> {
    const request = new AbortController();
    this.#requests.add(request);
    let stopTimer: (() => void) | undefined;
    let kept = 0;
    try {
      stopTimer = platform.after(TIMEOUT_MS, () => request.abort(new Error('timed out')));
      const headers = { ...this.#headers };
      let body = new TextEncoder().encode(this.#protocol.bodyOf(records));
      if (this.#compresses && !isUrgent) {
        const stream = new Response(body).body?.pipeThrough(new CompressionStream('gzip'));
        body = new Uint8Array(await new Response(stream).arrayBuffer());
        headers['content-encoding'] = 'gzip';
      }
      if (isPage() && body.length <= keepaliveRoom) keepaliveRoom -= kept = body.length;
      const options: RequestInit = {
        method: 'POST',
        headers,
        body,
        signal: request.signal,
        // To follow one would take the headers elsewhere, and a login page's 200 would count as success.
        redirect: 'manual',
        ...(kept > 0 && { keepalive: true }),
      };
      // An application may log each fetch(), and every request would then cause the next.
      const response = await unheardBy(this.#dispatcher, () => fetch(this.#url.href, options));
      return this.#answerOf(response, await startOf(response));
    } catch (error) {
      const cause = (error as Error | undefined)?.cause ?? error;
      const code = (cause as { code?: unknown } | undefined)?.code;
      if (typeof code === 'string') return { error: this.#error(code, `did not answer: ${code}`, '') };
      return { error: this.#error('NO_ANSWER', 'did not answer', messageOf(cause)) };
    } finally {
      keepaliveRoom += kept;
      stopTimer?.();
      this.#requests.delete(request);
    }
  }

  abort(): void {
    for (const request of this.#requests) request.abort();
  }

  #answerOf({ status, ok, headers }: Response, text: string): Answer {
    if (ok) {
      const { count = 0, why = '' } = this.#protocol.rejectedIn?.(text) ?? {};
      return { status, rejected: count, error: this.#error('REJECTED', 'rejected some records', why) };
    }
    const error = this.#error(`HTTP_${status}`, `answered ${status}`, text);
    return { status, retryAfter: retryAfterOf(headers.get('retry-after')), error };
  }

  /** Servers and runtimes may repeat the request in their explanation, which is then left out. */
  #error(code: string, what: string, explanation: string): Error {
    const lower = explanation.toLowerCase();
    const isSafe = !this.#secrets.some((word) => lower.includes(word));
    const shown = isSafe ? explanation.replace(/\s+/g, ' ').trim().slice(0, 200) : '';
    return Object.assign(new Error(`${this.#url.origin} ${what}${shown && `: ${shown}`}`), { code });
  }
}
