import { METHODS } from 'node:http';
import { checkLimits, type Limits } from '../../http/content/limits';
import type { Context } from '../../node/context';
import type { NodeExchange } from '../../node/exchange';
import { checkNames } from '../../http/own';
import type { Hook, Hooks } from './hooks';
import type { ParamsOf } from './inference';
import { compileParams, type Params, type TypeAction } from './params';
import { parsePath, warnOfOtherSyntax } from './pattern';
import type { RouteTable } from './table';
import type { Types } from './types';

/** Returns a string (sent as plain text), data (serialized), bytes, a stream, a Response, or what a helper of `c` returned. */
export type Handler<P> = (c: Context<P>) => unknown;

/** What a route declares beside its path. */
export interface RouteOptions<P extends Params> {
  /** The parameters to check and convert, by name. */
  params?: P;
  /** Leaves the body unread in `c.req`, for uploads and signed payloads. Default `false`. */
  rawBody?: boolean;
  /** What a request may hold here, where that differs from the application's `limits`. */
  limits?: Partial<Limits>;
}

type Nothing = Record<never, never>;
type PathParams<Prefix extends string, Path, P, Own> = Path extends string
  ? ParamsOf<`${Prefix}${Path}`, P, Own>
  : ParamsOf<Prefix, P, Own> & Record<string, unknown>;

/** Declares a route. Throws if its path, a type or an option is wrong. */
export interface Declare<Prefix extends string, Own> {
  <const Path extends string | RegExp>(
    path: Path,
    handler: Handler<PathParams<Prefix, Path, Nothing, Own>>,
  ): Router<Prefix, Own>;
  <const Path extends string | RegExp, const P extends Params = Nothing>(
    path: Path,
    options: RouteOptions<P>,
    handler: Handler<PathParams<Prefix, Path, P, Own>>,
  ): Router<Prefix, Own>;
}

/** Declares a route for every method, or for those in a list. */
export interface DeclareAny<Prefix extends string, Own> extends Declare<Prefix, Own> {
  <const Path extends string | RegExp>(
    methods: readonly string[],
    path: Path,
    handler: Handler<PathParams<Prefix, Path, Nothing, Own>>,
  ): Router<Prefix, Own>;
  <const Path extends string | RegExp, const P extends Params = Nothing>(
    methods: readonly string[],
    path: Path,
    options: RouteOptions<P>,
    handler: Handler<PathParams<Prefix, Path, P, Own>>,
  ): Router<Prefix, Own>;
}

/**
 * Declares routes under a prefix.
 *
 * @example
 * app.get('/cd/:id[Int]', (c) => findCd(c.params.id));
 */
export interface Router<Prefix extends string = '', Own = Nothing> {
  /**
   * Declares a route for GET. It answers HEAD too.
   *
   * @example
   * app.get('/cds', () => cds);
   */
  get: Declare<Prefix, Own>;
  /**
   * Declares a route for POST.
   *
   * @example
   * app.post('/cds', (c) => addCd(c.body));
   */
  post: Declare<Prefix, Own>;
  /**
   * Declares a route for PUT.
   *
   * @example
   * app.put('/cds/:id[Int]', (c) => replaceCd(c.params.id, c.body));
   */
  put: Declare<Prefix, Own>;
  /**
   * Declares a route for PATCH.
   *
   * @example
   * app.patch('/cds/:id[Int]', (c) => changeCd(c.params.id, c.body));
   */
  patch: Declare<Prefix, Own>;
  /**
   * Declares a route for DELETE.
   *
   * @example
   * app.delete('/cds/:id[Int]', (c) => removeCd(c.params.id));
   */
  delete: Declare<Prefix, Own>;
  /**
   * Declares a route for HEAD, where running the route for GET would cost too much.
   *
   * @example
   * app.head('/export', (c) => c.status(200));
   */
  head: Declare<Prefix, Own>;
  /**
   * Declares a route for OPTIONS, in place of the automatic 204 with an Allow header.
   *
   * @example
   * app.options('/cds', () => ({ formats: ['json', 'yaml'] }));
   */
  options: Declare<Prefix, Own>;
  /**
   * Declares a route for every method, or for those in a list.
   *
   * @example
   * app.any(['GET', 'POST'], '/search', (c) => search(c.query.q));
   */
  any: DeclareAny<Prefix, Own>;
  /**
   * Adds a hook for all routes of this prefix and those within it. It runs before the body is read.
   *
   * @example
   * app.prefix('/admin').before((c) => (isAdmin(c.req) ? undefined : c.redirect('/login')));
   */
  before(hook: Hook<ParamsOf<Prefix, Nothing, Own> & Record<string, unknown>>): Router<Prefix, Own>;
  /**
   * The router for a longer prefix, which is also given to `declare`. Prefix and path join as they are.
   *
   * @example
   * app.prefix('/api', (api) => api.get('/cds', () => cds));
   */
  prefix<const More extends string>(
    prefix: More,
    declare?: (router: Router<`${Prefix}${More}`, Own>) => unknown,
  ): Router<`${Prefix}${More}`, Own>;
}

export interface Route {
  readonly rawBody: boolean;
  readonly limits: Limits;
  /** Outermost first. The list grows with hooks that are added later. */
  readonly hooks: readonly Hook[];
  run(exchange: NodeExchange): unknown;
}

export interface Routing {
  readonly table: RouteTable<Route>;
  readonly types: Types;
  readonly actions: ReadonlyMap<string, TypeAction>;
  readonly hooks: Hooks;
  readonly limits: Limits;
}

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];

function checkMethods(methods: readonly unknown[]): string[] {
  const names = methods.map((method) => String(method).toUpperCase());
  if (names.length > 0 && names.every((name) => METHODS.includes(name))) return names;
  throw new TypeError(
    `any: [${methods.join(', ')}] is no list of HTTP methods; use one such as ['GET', 'POST']`,
  );
}

function join(prefix: string, path: string): string {
  return prefix !== '' || path.startsWith('/') ? prefix + path : `/${path}`;
}

/** `prefixes` are those of the routers that lead here, ending in its own. */
export function createRouter(routing: Routing, prefixes: readonly string[] = ['']): Router {
  const { table, types, actions, hooks, limits } = routing;
  const prefix = prefixes.at(-1) as string;
  const ownHooks = hooks.within(prefixes);

  /** Among `methods`, `undefined` stands for all. */
  function declare(methods: readonly (string | undefined)[], args: unknown[]): Router {
    const [path, ...rest] = args as [string | RegExp, ...unknown[]];
    const where = `the route ${prefix}${String(path)}`;
    const handler = rest.at(-1) as Handler<unknown>;
    const options = (rest.length > 1 ? rest[0] : {}) as RouteOptions<Params>;
    if (typeof handler !== 'function' || typeof options !== 'object' || rest.length > 2) {
      throw new TypeError(`${where}: give a handler, or options and a handler`);
    }
    checkNames(options, ['params', 'rawBody', 'limits'], where);
    if (options.limits !== undefined) checkLimits(options.limits, where);
    const check = options.params && compileParams(options.params, types, actions);
    const route: Route = {
      rawBody: options.rawBody ?? false,
      limits: { ...limits, ...options.limits },
      hooks: ownHooks,
      run: (exchange) => (check ? check(exchange, handler) : handler(exchange.context)),
    };
    if (typeof path === 'string') warnOfOtherSyntax(join(prefix, path), types);
    for (const method of methods) {
      if (typeof path === 'string') table.add(method, join(prefix, path), route);
      else table.addRegExp(method, prefix, path, route);
    }
    return router;
  }

  const router = {
    ...Object.fromEntries(
      VERBS.map((verb) => [verb, (...args: unknown[]) => declare([verb.toUpperCase()], args)]),
    ),
    any: (...args: unknown[]) =>
      Array.isArray(args[0]) ? declare(checkMethods(args[0]), args.slice(1)) : declare([undefined], args),
    before(hook: Hook): Router {
      hooks.add(prefix, hook);
      return router;
    },
    prefix(more: string, fill?: (router: Router) => unknown): Router {
      const whole = more === '/' || more === '' ? prefix : join(prefix, more);
      parsePath(whole, types); // an unknown type fails here, not at the first route
      const inner = createRouter(routing, [...prefixes, whole]);
      fill?.(inner);
      return inner;
    },
  } as unknown as Router;
  return router;
}
