import { EventEmitter } from 'node:events';
import type { MessagePort, Worker, WorkerOptions } from 'node:worker_threads';
import { queueFull } from '../backends/io/sink';
import { Health } from '../dispatch/health';
import { hub } from '../dispatch/hub';
import type { Stream } from '../logger/output';
import { setImmediate } from '../node/timers';
import { isExiting } from '../support/exit';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import { inTime } from '../support/wait';
import { FINISHED, PROGRAM, WAITING, WAITING_LINES } from './thread-program';

const threads = lazy((): typeof import('node:worker_threads') => require('node:worker_threads'));

/** A module that makes a stream, by its URL, and what it is called with. */
export interface Stage {
  readonly target: string;
  readonly options: object;
}

interface Answer {
  readonly ready?: true;
  readonly flushed?: true;
  readonly error?: { readonly message: string };
}

/** So many characters are sent to the thread without waiting for the end of the turn. */
const BATCH = 65_536;
/** How often a wait for the thread looks whether it has made progress. */
const PAUSE_MS = 20;

/** Whether the caller may be preloaded code. That would run again in the thread, and start the same transport there. */
const isPreloading = (): boolean =>
  !Reflect.get(process, 'mainModule') &&
  process.execArgv.some((flag) => /^(--import|--require|-r)(=|$)/.test(flag));

/**
 * Runs one transport, or a pipeline of them, in a worker thread. Transports are written for that, and only another
 * thread can finish their asynchronous work while this one exits.
 */
export class Thread extends EventEmitter implements Stream {
  ready = false;
  writable = true;
  closed = false;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #shared = new Int32Array(new SharedArrayBuffer(12));
  readonly #health: Health;
  /** Whether each call waits until the transport has taken its line. */
  readonly #isSync: boolean;
  readonly #flushes: ((error?: Error) => void)[] = [];
  readonly #onExit = (): void => this.end();
  /** What `dispatchers.flush()` calls. */
  readonly #flushable = {
    flush: (): Promise<void> =>
      inTime(new Promise((done) => this.flush(done))).then(undefined, (error) => this.#health.fail(error)),
  };
  #lines: string[] = [];
  #size = 0;
  #isStalled = false;

  constructor(
    name: string,
    stages: readonly Stage[],
    { autoEnd = true, ...options }: WorkerOptions & { autoEnd?: boolean },
    isSync: boolean,
  ) {
    super();
    this.#isSync = isSync;
    const { MessageChannel, Worker } = threads();
    const { port1, port2: port } = new MessageChannel();
    this.#port = port1;
    this.#health = new Health(name, this);
    this.#worker = new Worker(PROGRAM, {
      name,
      ...(isPreloading() && { execArgv: [] }),
      ...options,
      eval: true,
      // pino-abstract-transport looks for the inner member before it waits for the logger's configuration.
      workerData: { stages, port, shared: this.#shared, workerData: { pinoWillSendConfig: true } },
      transferList: [port, ...(options.transferList ?? [])],
    });
    this.#worker.on('error', (error) => this.#fail(error)).on('exit', () => this.#close());
    this.#worker.on('message', (message: { code?: string; name: string; args?: unknown } | undefined) => {
      if (message?.code === 'EVENT') super.emit(message.name, ...[message.args].flat());
    });
    port1.on('message', (answer: Answer) => this.#hear(answer)).unref();
    hub.destinations.add(this.#flushable);
    if (autoEnd) process.on('exit', this.#onExit);
  }

  /** The event `message` is for the transport: it is how a logger tells its levels and keys. */
  override emit(event: string, ...args: unknown[]): boolean {
    if (event !== 'message') return super.emit(event, ...args);
    this.#worker.postMessage(args[0]);
    return true;
  }

  write(line: string): boolean {
    if (!this.writable) {
      this.#health.drop(1, false);
      return false;
    }
    if (this.#lines.push(line) === 1) setImmediate(() => this.#send());
    if ((this.#size += line.length) >= BATCH) this.#send();
    if (this.#isSync || isExiting()) this.flushSync();
    return true;
  }

  /** Calls `done` when the transport has taken all lines, and has flushed if it can. */
  flush(done?: (error?: Error) => void): void {
    done ??= (): void => undefined;
    if (this.closed) return process.nextTick(done);
    this.#send();
    this.#flushes.push(done);
    this.#worker.ref();
    this.#port.postMessage({ flush: true });
  }

  /** Waits until the transport has taken all lines. */
  flushSync(): void {
    this.#send();
    this.#waitWhile((waiting) => waiting > 0);
  }

  /** Ends the transport, and waits until it has closed. */
  end(): void {
    if (!this.writable) return;
    this.#send();
    this.writable = false;
    this.#port.postMessage({ end: true });
    this.#isStalled = false;
    if (!this.#waitWhile(() => true))
      this.#fail(new Error(`it did not finish in ${LIMITS.patience / 1000} s`));
    this.#settle();
    this.ref();
    if (this.#isStalled) void this.#worker.terminate();
  }

  ref(): void {
    this.#worker.ref();
  }

  unref(): void {
    this.#worker.unref();
  }

  #send(): void {
    const [lines, size] = [this.#lines, this.#size];
    if (lines.length === 0) return;
    this.#lines = [];
    this.#size = 0;
    // A slow transport slows the application down, which loses nothing. One that has stalled does not.
    if (this.closed || !this.#waitWhile((waiting) => waiting > LIMITS.queue)) {
      if (!this.closed) this.#health.fail(queueFull());
      return this.#health.drop(lines.length, false);
    }
    Atomics.add(this.#shared, WAITING, size);
    Atomics.add(this.#shared, WAITING_LINES, lines.length);
    this.#port.postMessage({ lines });
  }

  /** Blocks while the thread lives and `isBusy` holds for what waits. False if the thread has stalled. */
  #waitWhile(isBusy: (waiting: number) => boolean): boolean {
    const shared = this.#shared;
    for (let idle = 0; Atomics.load(shared, FINISHED) === 0;) {
      const waiting = Atomics.load(shared, WAITING);
      if (!isBusy(waiting)) break;
      if (this.#isStalled || idle >= LIMITS.patience) return !(this.#isStalled = true);
      Atomics.wait(shared, WAITING, waiting, PAUSE_MS);
      idle = Atomics.load(shared, WAITING) === waiting ? idle + PAUSE_MS : 0;
    }
    if (Atomics.load(shared, WAITING) === 0) this.#isStalled = false;
    return true;
  }

  #hear({ ready, flushed, error }: Answer): void {
    if (error) this.#fail(Object.assign(new Error(error.message), error));
    if (flushed) this.#flushes.shift()?.();
    if (ready) {
      this.ready = true;
      // Behind the listeners that the application has added since, so that those can still log.
      if (process.listeners('exit').includes(this.#onExit))
        process.off('exit', this.#onExit).on('exit', this.#onExit);
    }
    if (this.ready && this.writable && this.#flushes.length === 0) this.unref();
    if (ready) super.emit('ready');
  }

  /** When the thread does no more: reads its last answers, and counts the lines that it has not taken. */
  #settle(): void {
    for (let got; (got = threads().receiveMessageOnPort(this.#port));) this.#hear(got.message as Answer);
    this.#health.drop(Math.max(Atomics.exchange(this.#shared, WAITING_LINES, 0), 0), false);
  }

  #fail(error: unknown): void {
    if (this.listenerCount('error') > 0) super.emit('error', error);
    else this.#health.fail(error);
  }

  #close(): void {
    this.#settle();
    this.closed = true;
    this.writable = false;
    this.#port.close();
    hub.destinations.delete(this.#flushable);
    process.off('exit', this.#onExit);
    for (const done of this.#flushes.splice(0)) done(new Error('the transport has closed'));
    super.emit('finish');
    super.emit('close');
  }
}
