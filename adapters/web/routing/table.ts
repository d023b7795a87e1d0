import { type Captures, matchPattern, matchRegExp } from './match';
import { parsePath, type Segment } from './pattern';
import type { Types } from './types';

interface Row<Route> {
  readonly order: number;
  /** `undefined` for any. */
  readonly method: string | undefined;
  readonly route: Route;
  match(path: readonly string[]): Captures | undefined;
}

/** An index by segment, so that a request is tried only against the few routes that could take it. */
class Branch<Route> {
  readonly literal = new Map<string, Branch<Route>>();
  variable: Branch<Route> | undefined;
  /** The routes that end here. */
  readonly exact: Row<Route>[] = [];
  /** The routes that go on with `**` or a RegExp. */
  readonly open: Row<Route>[] = [];

  descend(segments: readonly Segment[]): Branch<Route> {
    const [segment, ...rest] = segments;
    if (!segment) return this;
    if (segment.holes.length > 0) return (this.variable ??= new Branch()).descend(rest);
    const text = segment.texts[0] as string;
    if (!this.literal.has(text)) this.literal.set(text, new Branch());
    return (this.literal.get(text) as Branch<Route>).descend(rest);
  }

  gather(path: readonly string[], depth: number, rows: Row<Route>[]): void {
    for (const row of this.open) rows.push(row);
    if (depth === path.length) {
      for (const row of this.exact) rows.push(row);
      return;
    }
    this.literal.get(path[depth] as string)?.gather(path, depth + 1, rows);
    this.variable?.gather(path, depth + 1, rows);
  }
}

const EVERY_METHOD = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The routes of an application. The first one declared wins. */
export class RouteTable<Route> {
  readonly #root = new Branch<Route>();
  readonly #types: Types;
  #count = 0;

  constructor(types: Types) {
    this.#types = types;
  }

  add(method: string | undefined, path: string, route: Route): void {
    for (const pattern of parsePath(path, this.#types)) {
      const branch = this.#root.descend(pattern[0] as Segment[]);
      const match = (request: readonly string[]): Captures | undefined => matchPattern(pattern, request);
      (pattern.length > 1 ? branch.open : branch.exact).push({ order: this.#count++, method, route, match });
    }
  }

  addRegExp(method: string | undefined, prefix: string, pattern: RegExp, route: Route): void {
    const whole = new RegExp(`^(?:${pattern.source})$`, pattern.flags.replace(/[gym]/g, ''));
    for (const [start = [], ...more] of prefix ? parsePath(prefix, this.#types) : [[]]) {
      if (more.length > 0) throw new TypeError(`in "${prefix}": a RegExp route cannot follow **`);
      const match = (request: readonly string[]): Captures | undefined => matchRegExp(start, whole, request);
      this.#root.descend(start).open.push({ order: this.#count++, method, route, match });
    }
  }

  find(method: string, path: readonly string[]): { route: Route; captures: Captures } | undefined {
    for (const row of this.#candidates(path)) {
      const captures = (row.method ?? method) === method && row.match(path);
      if (captures) return { route: row.route, captures };
    }
    return method === 'HEAD' ? this.find('GET', path) : undefined;
  }

  /** The methods that the path has routes for. */
  allowed(path: readonly string[]): string[] {
    const methods = this.#candidates(path).flatMap((row) =>
      row.match(path) ? (row.method ?? EVERY_METHOD) : [],
    );
    const all = methods.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : method));
    return all.length > 0 ? [...new Set([...all, 'OPTIONS'])] : [];
  }

  #candidates(path: readonly string[]): Row<Route>[] {
    const rows: Row<Route>[] = [];
    this.#root.gather(path, 0, rows);
    return rows.length > 1 ? rows.sort((a, b) => a.order - b.order) : rows;
  }
}
