import type { IncomingMessage, ServerResponse } from 'node:http';
import { splitUrl, underBase } from './url';

const MOST_REMEMBERED = 1_000;
/** A browser that follows redirects is back sooner than this. */
const ROUND_MS = 2_000;
const MOST_ROUNDS = 4;

interface Request {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly path: string;
  readonly search: string;
  readonly arrivedAt: number;
}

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

  /** `locationOf` is for a framework that keeps its headers apart. */
  observe(request: Request, locationOf?: () => unknown): void {
    const path = this.#publicPath(request);
    if (path !== this.#path && !this.#reached.has(path)) return;
    const { res } = request;
    res.once('finish', () => {
      if (res.statusCode >= 400) return;
      this.#hasSeenPage ||= request.search === this.#search;
      const location = locationOf ? locationOf() : res.getHeader('location');
      const next =
        typeof location === 'string' && res.statusCode >= 300 ? resolve(location, path) : undefined;
      if (!next || (next.pathname === this.#path && next.search.slice(1) === this.#search)) return;
      if (this.#reached.size >= MOST_REMEMBERED) this.#reached.clear();
      this.#reached.add(next.pathname);
    });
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
  #isCircling({ req, path, search, arrivedAt }: Request, isLikely: boolean): boolean {
    const visitor = isLikely ? '' : req.headers.cookie?.replace(/(reasonlog\.[\w-]+=)[^;]*/g, '$1');
    if (visitor === undefined) return false;
    const key = `${visitor} ${path}?${search}`.slice(-500);
    const last = this.#rounds.get(key);
    const count = last && arrivedAt - last.at < ROUND_MS ? last.count + 1 : 0;
    if (this.#rounds.size >= MOST_REMEMBERED) this.#rounds.clear();
    this.#rounds.set(key, { count, at: Date.now() });
    return count >= (isLikely ? 1 : MOST_ROUNDS);
  }

  /** The path as the browser has it. A forged header can only spoil the forger's own redirect. */
  #publicPath({ req, path }: Request): string {
    const { originalUrl } = req as { originalUrl?: string };
    const whole = originalUrl === undefined ? path : splitUrl(originalUrl)[0];
    const prefix = this.#basePath || req.headers['x-forwarded-prefix'];
    return typeof prefix === 'string' ? underBase(prefix.replace(/\/$/, ''), whole) : whole;
  }
}
