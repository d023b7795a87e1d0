import type { ServerResponse } from 'node:http';

const MOST_PATHS = 1_000;

function pathOf(url: string, base = '/'): string | undefined {
  const origin = 'http://localhost';
  return URL.canParse(url, origin + base) ? new URL(url, origin + base).pathname : undefined;
}

/**
 * Knows the pages that a redirect to `forwardUrl` can end on: that page, and wherever it has been seen
 * to redirect. When one of those fails, forwarding would go round in a circle.
 */
export class LoopGuard {
  readonly #start: string | undefined;
  readonly #reached = new Set<string>();

  constructor(forwardUrl: string) {
    this.#start = pathOf(forwardUrl);
  }

  leadsTo(path: string): boolean {
    return path === this.#start || this.#reached.has(path);
  }

  observe(path: string, res: ServerResponse, locationOf: () => unknown): void {
    if (!this.leadsTo(path)) return;
    res.once('finish', () => {
      const location = locationOf();
      const next = typeof location === 'string' && res.statusCode >= 300 ? pathOf(location, path) : undefined;
      if (next === undefined) return;
      if (this.#reached.size >= MOST_PATHS) this.#reached.clear();
      this.#reached.add(next);
    });
  }
}
