// All that the core asks of its runtime. It imports nothing, so a bundle for a browser has nothing to resolve.

/** Node's `process`, or as much of it as this runtime imitates. */
const runtime = (globalThis as { process?: Partial<NodeJS.Process> }).process;

interface BuiltIns {
  'node:async_hooks': typeof import('node:async_hooks');
  'node:fs': typeof import('node:fs');
  'node:os': typeof import('node:os');
  'node:timers': typeof import('node:timers');
  'node:url': typeof import('node:url');
}

function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] | undefined {
  return runtime?.getBuiltinModule?.(name) as BuiltIns[Name] | undefined;
}

/** Carries a value along the flow of control. */
export interface AsyncStorage<Store> {
  getStore(): Store | undefined;
  run<Result, Args extends unknown[]>(store: Store, fn: (...args: Args) => Result, ...args: Args): Result;
  disable?(): void;
}

// Taken at load, and from Node's module where there is one: a user's test may fake or replace the globals.
const { setTimeout: startTimer, clearTimeout: stopTimer } = builtIn('node:timers') ?? globalThis;

export const platform = {
  pid: runtime?.pid ?? 0,
  env: (name: string): string | undefined => runtime?.env?.[name],
  hostname: (): string => builtIn('node:os')?.hostname() ?? '',
  createStorage: <Store>(): AsyncStorage<Store> =>
    new (builtIn('node:async_hooks')!.AsyncLocalStorage)<Store>(),

  /** Runs `task` later, without keeping the process alive. Returns what cancels that. */
  after(milliseconds: number, task: () => void): () => void {
    const timer = startTimer(task, milliseconds);
    timer.unref?.();
    return () => stopTimer(timer);
  },

  /** The path of a `file:` URL. */
  toPath(url: string): string {
    try {
      return builtIn('node:url')?.fileURLToPath(url) ?? url;
    } catch {
      return url;
    }
  },

  writeError(text: string): void {
    builtIn('node:fs')?.writeSync(2, text);
  },
};

/** Work that takes Node. It is refused by `name` until the entry point for Node has provided it. */
export function needsNode<Work extends (...args: never[]) => unknown>(name: string): { run: Work } {
  const refuse = (): never => {
    throw new TypeError(`${name} needs Node, and the entry point "reasonlog"`);
  };
  return { run: refuse as unknown as Work };
}
