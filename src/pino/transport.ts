import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import path = require('node:path');
import { pathToFileURL } from 'node:url';
import { captureStack } from '../entry/locations';
import { type Stream, WANTS_METADATA } from '../logger/output';
import { record, text } from '../support/check';
import { Destination } from './destination';
import { MultiStream } from './multistream';
import { type Stage, Thread } from './thread';
import type { Transport, TransportOptions } from './types';

const FILE = 'pino/file';

/** Any of the three forms, and one member of `targets`. */
interface Given {
  readonly target?: unknown;
  readonly options?: object;
  readonly level?: string;
  readonly pipeline?: readonly Given[];
  readonly targets?: readonly Given[];
  readonly levels?: Record<string, number>;
  readonly dedupe?: boolean;
  readonly sync?: boolean;
  readonly worker?: object;
  readonly caller?: string | readonly string[];
}

/** The URL of a target. A package or a relative path is looked up from the files that called us, nearest first. */
function locate(name: string, callers: readonly string[]): string {
  // pino's way for a bundled application to say where it has put a target.
  const moved = Reflect.get(globalThis, '__bundlerPathsOverrides') as Record<string, string> | undefined;
  const target = name === FILE ? name : (moved?.[name] ?? name);
  if (target === FILE || target.startsWith('file://')) return target;
  if (path.isAbsolute(target)) return pathToFileURL(target).href;
  for (const caller of callers) {
    try {
      return pathToFileURL(createRequire(caller).resolve(target)).href;
    } catch {
      // The next caller may have it.
    }
  }
  throw new Error(
    `pino.transport: unable to determine transport target for "${target}"; is that package installed?`,
  );
}

type Branch = Destination | Thread;

/** Several targets as one stream. It is ready when all are, and closed when all are. */
class Targets extends EventEmitter implements Stream {
  readonly [WANTS_METADATA] = true;
  lastLevel = 0;
  readonly #branches: readonly Branch[];
  readonly #all: MultiStream;

  constructor(entries: readonly { stream: Branch; level: string | undefined }[], options: Given) {
    super();
    this.#all = new MultiStream(entries, options);
    const branches = (this.#branches = entries.map(({ stream }) => stream));
    for (const event of ['ready', 'finish', 'close']) {
      let left = branches.length;
      for (const branch of branches) branch.once(event, () => --left === 0 && super.emit(event));
    }
    // Without a listener, each announces its own failure.
    this.on('newListener', (event, listener: () => void) => {
      if (event === 'error') for (const branch of branches) branch.on(event, listener);
    });
  }

  override emit(event: string, ...args: unknown[]): boolean {
    if (event !== 'message') return super.emit(event, ...args);
    this.#all.emit(event, ...args);
    return true;
  }

  write(line: string): boolean {
    this.#all.lastLevel = this.lastLevel;
    this.#all.write(line);
    return true;
  }

  flush(done?: (error?: Error) => void): void {
    this.#all.flush(done);
  }

  flushSync(): void {
    this.#all.flushSync();
  }

  end(): void {
    for (const branch of this.#branches) branch.end();
  }

  ref(): void {
    for (const branch of this.#branches) branch.ref();
  }

  unref(): void {
    for (const branch of this.#branches) branch.unref();
  }
}

export function transport<Options = Record<string, unknown>>(options: TransportOptions<Options>): Transport {
  const given = record(options, 'pino.transport') as Given;
  const { targets, levels, dedupe, sync = false, worker = {}, caller } = given;
  if (targets && given.target)
    throw new TypeError('pino.transport: only one of target or targets can be specified');
  const places = (): string[] =>
    caller ? [caller].flat() : [...captureStack(transport).map(({ file }) => file), path.resolve('index.js')];
  const stageOf = ({ target, options = {} }: Given): Stage => ({
    target: locate(text(target, 'pino.transport: target'), places()),
    options,
  });

  function open(one: Given): Branch {
    if (one.pipeline) return new Thread('pino.transport', one.pipeline.map(stageOf), worker, sync);
    const stage = stageOf(one);
    if (stage.target !== FILE) return new Thread(one.target as string, [stage], worker, sync);
    const { destination, ...rest } = stage.options as { destination?: string | number };
    return new Destination({ ...rest, ...(sync && { sync }), dest: destination });
  }

  if (!targets) {
    const told = { ...(levels && { levels }), ...(dedupe && { dedupe }), pinoWillSendConfig: true };
    return open({ ...given, options: { ...given.options, ...told } });
  }
  // As in `targets: [file, isDev && pretty]`. All are looked up before any is started.
  const used = targets.filter((one) => one?.target || one?.pipeline);
  used.flatMap((one) => one.pipeline ?? one).forEach(stageOf);
  const [only] = used;
  if (only && used.length === 1 && only.level == null) return open(only);
  return new Targets(
    used.map((one) => ({ stream: open(one), level: one.level ?? undefined })),
    given,
  );
}
