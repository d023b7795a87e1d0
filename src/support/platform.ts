// All that the core asks of its runtime. The core never imports Node's modules, so it runs anywhere. What only
// Node can do is refused or left out here, and setup/node.ts puts in the real thing.
import type { ConfigureOptions } from '../dispatch/registry';
import type { Lexicon } from '../translate/source';
import { attempt } from './attempt';
import { shared } from './shared';

/** The part of Node's `process` that the core uses. */
interface Process {
  readonly pid: number;
  readonly env: Record<string, string | undefined>;
  readonly versions?: { readonly node?: string };
  readonly _exiting?: boolean;
  cwd(): string;
  getBuiltinModule?(name: string): unknown;
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

interface BuiltIns {
  'node:async_hooks': typeof import('node:async_hooks');
  'node:fs': typeof import('node:fs');
  'node:os': typeof import('node:os');
  'node:timers': typeof import('node:timers');
  'node:url': typeof import('node:url');
}

/** Carries a value along the flow of control. */
export interface AsyncStorage<Store> {
  getStore(): Store | undefined;
  run<Result, Args extends unknown[]>(store: Store, fn: (...args: Args) => Result, ...args: Args): Result;
  disable?(): void;
}

type StorageClass = new <Store>() => AsyncStorage<Store>;

const host = globalThis as {
  process?: Process;
  AsyncLocalStorage?: StorageClass;
  document?: unknown;
};

// workerd, Next's edge runtime and the shims of bundlers have a `process` too, much of which only throws.
const isWorkerd = 'WebSocketPair' in host;
const node = host.process?.versions?.node && !isWorkerd ? host.process : undefined;

function builtIn<Name extends keyof BuiltIns>(name: Name, from = node): BuiltIns[Name] | undefined {
  return from?.getBuiltinModule?.(name) as BuiltIns[Name] | undefined;
}

// Taken at load, and from Node's module where there is one: a user's test may fake or replace the globals.
const { setTimeout: startTimer, clearTimeout: stopTimer } = builtIn('node:timers') ?? globalThis;

export const platform = {
  /** Node's `process`, on Node and the runtimes that stand in for it. */
  process: node,
  pid: node?.pid ?? 0,

  // Deno throws for these two unless the program has the permission.
  env: (name: string): string | undefined => attempt(() => host.process?.env[name]),
  hostname: (): string => attempt(() => builtIn('node:os')?.hostname()) ?? '',

  /** The working directory, where there is one. */
  cwd: (): string | undefined => attempt(() => node?.cwd()),

  /** Whether this is Node with a simulated page, as under jest's jsdom environment. */
  simulatesPage: (): boolean => node !== undefined && host.document !== undefined,

  /** An AsyncLocalStorage, if the runtime has that. */
  createStorage<Store>(): AsyncStorage<Store> | undefined {
    const hooks = builtIn('node:async_hooks', isWorkerd ? host.process : node);
    const Storage = hooks?.AsyncLocalStorage ?? host.AsyncLocalStorage;
    return Storage && new Storage<Store>();
  },

  /** Whether an AsyncLocalStorage that is on slows every promise, and can be switched off. */
  hasCostlyStorage: (): boolean => parseInt(node?.versions?.node ?? '') < 24,

  /** Runs `task` later, by default without keeping the process alive. Returns what cancels that. */
  after(milliseconds: number, task: () => void, keepsAlive = false): () => void {
    const timer = startTimer(task, milliseconds);
    if (!keepsAlive) timer.unref?.();
    return () => stopTimer(timer);
  },

  /** The path of a `file:` URL. */
  toPath: (url: string): string => attempt(() => builtIn('node:url')?.fileURLToPath(url)) ?? url,

  writeError(text: string): void {
    const fs = builtIn('node:fs');
    if (fs) fs.writeSync(2, text);
    else console.error(text.trimEnd());
  },

  /** Called before a fatal report is thrown, so that the program ends cleanly if nothing catches it. */
  watchUncaught: (): void => undefined,

  /** How many columns a terminal gives a text, where the runtime has Unicode's tables for that. */
  measureText: undefined as ((text: string) => number) | undefined,

  /** Does the work of `dispatchers.configure()`. */
  configure:
    needsNode<(source: string | URL | object, options: ConfigureOptions) => () => void>(
      'dispatchers.configure()',
    ),

  /** Checks the option `lexicon`, and gives what opens those folders for a domain. */
  lexiconFolders:
    needsNode<(value: unknown, where: string) => (domain: string) => Lexicon>('the option lexicon'),

  /** Tells the operator that the caller's own code threw. Once the library has started, that is an ALERT. */
  announceTrouble(what: string, error: unknown): void {
    if (firstCopy.current) firstCopy.current(what, error);
    else platform.writeError(`${what} threw: ${String(error)}\n`);
  },
};

/**
 * How the copy that started first announces trouble. That serves a copy that nothing has started, as a module gets
 * that is loaded after `jest.resetModules()`.
 */
export const firstCopy = shared<{ current?: typeof platform.announceTrouble }>('trouble', () => ({}));

/** A function that refuses, by `name`, to do work that takes Node. */
export function needsNode<Work = () => never>(name: string): Work {
  const refuse = (): never => {
    throw new TypeError(
      `${name} needs Node: it is not in "reasonlog/core", which is also what browsers and edge runtimes get`,
    );
  };
  return refuse as Work;
}
