import { checkLevel, type Levels, levelsWith } from '../logger/levels';
import { type Stream, WANTS_METADATA } from '../logger/output';
import { refuse } from '../support/check';
import { trouble } from '../support/trouble';
import type { DestinationStream, MultiStreamOptions, MultiStreamRes, StreamEntry } from './types';

type Given = DestinationStream | StreamEntry<string | number>;

interface Branch {
  readonly id: number;
  readonly level: number;
  readonly stream: Stream;
}

/** Gives the error, if there is one. A `flush()` that takes no callback is not waited for. */
function flushed(stream: Stream): Promise<Error | undefined> {
  return new Promise((end) => {
    stream.flush?.(end);
    if (!stream.flush?.length) end(undefined);
  });
}

/** Hands each line to the streams whose level it reaches. */
export class MultiStream implements MultiStreamRes<string> {
  streams: Branch[] = [];
  lastId = 0;
  lastLevel: number | string = 0;
  declare lastTime: string;
  declare lastMsg: unknown;
  declare lastObj: object;
  declare lastLogger: object;
  readonly [WANTS_METADATA] = true;
  readonly #options: MultiStreamOptions;
  readonly #levels: Levels;

  constructor(streams: readonly Given[], options: MultiStreamOptions) {
    this.#options = options;
    this.#levels = levelsWith(options.levels);
    for (const stream of streams) this.add(stream);
  }

  get minLevel(): number {
    return this.streams[0]?.level ?? (this.lastId > 0 ? -1 : 0);
  }

  add(given: Given): this {
    // As in `[file, isDev && pretty]`.
    if (!given) return this;
    const { level, levelVal } = given as { level?: string | number; levelVal?: number };
    const stream = ('write' in given ? given : given.stream) as Stream | undefined;
    if (typeof stream?.write !== 'function')
      refuse('pino.multistream', given, 'a stream, or { stream, level }');
    this.streams.unshift({ id: ++this.lastId, level: levelVal ?? this.#numberOf(level ?? 'info'), stream });
    this.streams.sort((a, b) => a.level - b.level);
    return this;
  }

  remove(id: number): this {
    this.streams = this.streams.filter((branch) => branch.id !== id);
    return this;
  }

  clone(level: string | number): MultiStream {
    return new MultiStream(this.streams.map(({ stream }) => ({ stream, level })).reverse(), this.#options);
  }

  write(line: string): void {
    const { lastLevel: given, lastTime, lastMsg, lastObj, lastLogger } = this;
    const lastLevel = typeof given === 'string' ? (this.#levels.values[given] ?? NaN) : given;
    const reached = this.streams.filter(({ level }) => level <= lastLevel);
    const highest = reached.at(-1)?.level;
    for (const { level, stream } of reached) {
      if (this.#options.dedupe && level !== highest) continue;
      if (stream[WANTS_METADATA])
        Object.assign(stream, { lastLevel, lastTime, lastMsg, lastObj, lastLogger });
      try {
        stream.write(line);
      } catch (error) {
        trouble('writing to a stream of pino.multistream()', error);
      }
    }
  }

  emit(event: string, ...args: unknown[]): void {
    for (const { stream } of this.streams) stream.emit?.(event, ...args);
  }

  flush(done?: (error?: Error) => void): void {
    const flushes = this.streams.map(({ stream }) => flushed(stream));
    Promise.all(flushes).then(
      (errors) => done?.(errors.find(Boolean)),
      (error: Error) => done?.(error),
    );
  }

  flushSync(): void {
    for (const { stream } of this.streams) stream.flushSync?.();
  }

  end(): void {
    this.flushSync();
    for (const { stream } of this.streams) stream.end?.();
  }

  #numberOf(level: string | number): number {
    return typeof level === 'number' ? level : checkLevel(level, this.#levels, 'pino.multistream: level');
  }
}

export function multistream(streams?: Given | readonly Given[], options?: MultiStreamOptions): MultiStream {
  return new MultiStream([streams ?? []].flat(), options ?? {});
}
