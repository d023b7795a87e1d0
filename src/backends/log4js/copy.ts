// This file, and no other, reads what log4js does not make public. Each such part may be missing, as it is in old
// releases and in a bundle's second copy.
import type { Writable } from 'node:stream';

export type Log4js = typeof import('log4js');

interface Category {
  readonly appenders?: unknown;
  readonly enableCallStack?: boolean;
}

/** The modules behind log4js's public one. */
export interface Internals {
  readonly categories?: Partial<ReadonlyMap<string, Category>>;
  readonly clustering?: { isMaster?(): boolean };
  /** The package that has the streams of the appenders `file`, `dateFile` and `multiFile`. */
  readonly streamroller?: { RollingFileWriteStream?: { prototype: Pick<Writable, 'write'> } };
}

/** One installed copy of log4js. Each has a configuration of its own. */
export class Copy {
  readonly api: Log4js;
  readonly #categories: ReadonlyMap<string, Category> | undefined;
  readonly #clustering: Internals['clustering'];
  readonly #fileStreams: Pick<Writable, 'write'> | undefined;

  constructor(api: Log4js, { categories, clustering, streamroller }: Internals = {}) {
    this.api = api;
    this.#categories = categories?.get ? (categories as ReadonlyMap<string, Category>) : undefined;
    this.#clustering = clustering;
    this.#fileStreams = streamroller?.RollingFileWriteStream?.prototype;
  }

  get isConfigured(): boolean {
    // The function came with 6.8.
    return this.api.isConfigured?.() ?? this.#categories?.has('default') ?? true;
  }

  /** An object that is another one after each `configure()`. */
  get configurationId(): object | undefined {
    return this.#categories?.get('default');
  }

  /** Whether a layout may show the caller's file and line. */
  get showsLocation(): boolean {
    return !this.#categories || [...this.#categories.values()].some((category) => category.enableCallStack);
  }

  /** Whether it is known to send its events to a cluster's primary. */
  get sendsToPrimary(): boolean {
    return this.#clustering?.isMaster !== undefined && !this.#clustering.isMaster();
  }

  /**
   * Whether the configuration names this category or a parent of it. Asking for a logger adds its
   * category to the list, but as a copy that shares the appenders of the one that it falls back on.
   */
  hasCategory(name: string): boolean {
    if (!this.#categories) return true;
    const own = this.#categories.get(name)?.appenders;
    if (own !== undefined && own !== this.#categories.get('default')?.appenders) return true;
    return name.includes('.') && this.hasCategory(name.slice(0, name.lastIndexOf('.')));
  }

  /**
   * Runs `log`, and calls `done` when the files have what it gave them; at once if it gave them nothing. The file
   * appenders write to their streams without a callback, so one is added for as long as `log` runs.
   */
  followFiles(log: () => void, done: (error: Error | undefined) => void): void {
    const streams = this.#fileStreams;
    let unfinished = 1;
    let failure: Error | undefined;
    const finish = (error?: Error | null): void => {
      failure ??= error ?? undefined;
      if (--unfinished === 0) done(failure);
    };
    if (streams) {
      const { write } = streams;
      streams.write = function (this: Writable, ...args: unknown[]): boolean {
        const isFollowed = !args.some((argument) => typeof argument === 'function');
        if (isFollowed) unfinished++;
        return Reflect.apply(write, this, isFollowed ? [...args, finish] : args);
      };
      try {
        log();
      } finally {
        streams.write = write;
      }
    } else log();
    finish();
  }
}
