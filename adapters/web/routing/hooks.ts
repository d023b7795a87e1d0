import { callable } from '../../../src/setup/for-adapters';
import type { Context } from '../../node/context';
import type { NodeExchange } from '../../node/exchange';
import { then } from '../../http/own';

/** Returns an answer, as a handler would, to end the request; or `undefined`, `null` or `false` to let it go on. */
export type Hook<Params = Record<string, unknown>> = (c: Context<Params>) => unknown;

/** Hooks go by the prefix's text, so that a second `prefix('/admin')` is no way round the first one's login check. */
export class Hooks {
  readonly #all: { prefix: string; hook: Hook }[] = [];
  readonly #routers: { prefixes: readonly string[]; hooks: Hook[] }[] = [];

  add(prefix: string, hook: Hook): void {
    this.#all.push({ prefix, hook: callable<Hook>()(hook, 'before') });
    this.#all.sort((a, b) => a.prefix.length - b.prefix.length);
    for (const { prefixes, hooks } of this.#routers) hooks.splice(0, Infinity, ...this.#select(prefixes));
  }

  /** The hooks of a router that lies within `prefixes`, outermost first. The list is kept up to date. */
  within(prefixes: readonly string[]): readonly Hook[] {
    const hooks = this.#select(prefixes);
    this.#routers.push({ prefixes, hooks });
    return hooks;
  }

  #select(prefixes: readonly string[]): Hook[] {
    const asFolder = (prefix: string): string => prefix.replace(/\/?$/, '/');
    const holds = (prefix: string): boolean =>
      prefixes.some((own) => asFolder(own).startsWith(asFolder(prefix)));
    return this.#all.filter(({ prefix }) => holds(prefix)).map(({ hook }) => hook);
  }
}

/** Gives the first hook's answer, or else what `proceed` gives. */
export function runHooks(
  exchange: NodeExchange,
  hooks: readonly Hook[],
  proceed: () => unknown,
  index = 0,
): unknown {
  const hook = hooks[index];
  if (!hook) return proceed();
  return then(hook(exchange.context), (result) => {
    // setHeader() returns the response, which is no answer yet.
    const passes = result === undefined || result === null || result === false || result === exchange.res;
    return passes && !exchange.isAnswered ? runHooks(exchange, hooks, proceed, index + 1) : result;
  });
}
