import type { BackendHost } from '../../dispatch/backend';
import { LIMITS } from '../../support/limits';
import type { Batch } from './batch';
import { absolutePath } from './links';
import type { PathSink } from './log-file';

/** The open files of a `to` function. The one unused for longest makes way. */
export class OpenFiles {
  readonly #open: (file: string) => Batch<PathSink>;
  readonly #host: BackendHost;
  readonly #files = new Map<string, Batch<PathSink>>();
  readonly #closing = new Set<Promise<void>>();
  readonly #folder = process.cwd();
  latest: Batch<PathSink> | undefined;
  /** Asked of each file that is opened. */
  empties: (file: string) => boolean = () => false;

  constructor(open: (file: string) => Batch<PathSink>, host: BackendHost) {
    this.#open = open;
    this.#host = host;
  }

  get all(): Batch<PathSink>[] {
    return [...this.#files.values()];
  }

  /** Settles when the files that made way have finished closing. */
  get closed(): Promise<unknown> {
    return Promise.all(this.#closing);
  }

  at(name: string): Batch<PathSink> {
    const file = absolutePath(name, this.#folder);
    if (this.latest?.sink.path === file) return this.latest;
    const batch = this.#files.get(file) ?? this.#add(file);
    this.#files.delete(file);
    this.#files.set(file, batch);
    return (this.latest = batch);
  }

  #add(file: string): Batch<PathSink> {
    const [oldest] = this.#files.values();
    if (oldest && this.#files.size >= LIMITS.openFiles) {
      this.#files.delete(oldest.sink.path);
      const closed: Promise<void> = Promise.resolve(oldest.close())
        .catch((error: unknown) => this.#host.fail(error))
        .then(() => void this.#closing.delete(closed));
      this.#closing.add(closed);
    }
    const batch = this.#open(file);
    this.#files.set(file, batch);
    batch.sink.start(this.empties(file));
    return batch;
  }
}
