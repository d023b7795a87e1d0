import type { RequestHead } from './request';
import { splitUrl, underBase } from './url';

const MOST_REMEMBERED = 1_000;
/** A browser that follows redirects is back sooner than this. */
const ROUND_MS = 2_000;
const MOST_ROUNDS = 4;

type Request = RequestHead & { readonly arrivedAt: number };

function resolve(url: string, base = '/'): URL | undefined {
  const origin = 'http://localhost';
  return URL.canParse(url, origin + base) ? new URL(url, origin + base) : undefined;
}

/** Tells when a redirect to `forwardUrl` would only lead back to the page that failed. */
export class LoopGuard {
  readonly #path: string | undefined;
  readonly #search: string | undefined;
  readonly #basePath: string;
  /** Where the page of `forwardUrl` has been seen to redirect, and where those did. */
  readonly #reached = new Set<string>();
  /** Whether that page has been served under its own name, so that no proxy renames it. */
  #hasSeenPage = false;
  readonly #rounds = new Map<string, { count: number; at: number }>();

  constructor(forwardUrl: string, basePath: string) {
    const url = resolve(forwardUrl);
    this.#path = url?.pathname;
    this.#search = url?.search.slice(1);
    this.#basePath = basePath;
  }

  /** Whether the answer to this request tells where `forwardUrl` leads. */
  watches(request: Request): boolean {
    const path = this.#publicPath(request);
    return path === this.#path || this.#reached.has(path);
  }

  /** For a request that it watches. */
  noteAnswer(request: Request, status: number, location: unknown): void {
    if (status >= 400) return;
    this.#hasSeenPage ||= request.search === this.#search;
    if (typeof location !== 'string' || status < 300) return;
    const next = resolve(location, this.#publicPath(request));
    if (!next || (next.pathname === this.#path && next.search.slice(1) === this.#search)) return;
    if (this.#reached.size >= MOST_REMEMBERED) this.#reached.clear();
    this.#reached.add(next.pathname);
  }

  /** Asked once for each GET that failed. */
  mayForward(request: Request): boolean {
    const path = this.#publicPath(request);
    // With another query it is another page, which may well work.
    const isSameQuery = request.search === this.#search;
    if ((isSameQuery && (path === this.#path || request.path === this.#path)) || this.#reached.has(path))
      return false;
    return (
      this.#hasSeenPage ||
      !this.#isCircling(request, isSameQuery && this.#path?.endsWith(request.path) === true)
    );
  }

  /** Behind a proxy that renames paths and does not say so, a loop shows only in the same request coming back. */
  #isCircling({ headers, path, search, arrivedAt }: Request, isLikely: boolean): boolean {
    const visitor = isLikely ? '' : headers.cookie?.replace(/(reasonlog\.[\w-]+=)[^;]*/g, '$1');
    if (visitor === undefined) return false;
    const key = `${visitor} ${path}?${search}`.slice(-500);
    const last = this.#rounds.get(key);
    const count = last && arrivedAt - last.at < ROUND_MS ? last.count + 1 : 0;
    if (this.#rounds.size >= MOST_REMEMBERED) this.#rounds.clear();
    this.#rounds.set(key, { count, at: Date.now() });
    return count >= (isLikely ? 1 : MOST_ROUNDS);
  }

  /** The path as the browser has it. A forged header can only break the forger's own redirect. */
  #publicPath({ req, headers, path }: Request): string {
    const { originalUrl } = req as { originalUrl?: string };
    const whole = originalUrl === undefined ? path : splitUrl(originalUrl)[0];
    const prefix = this.#basePath || headers['x-forwarded-prefix'];
    return typeof prefix === 'string' ? underBase(prefix.replace(/\/$/, ''), whole) : whole;
  }
}
