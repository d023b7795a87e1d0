import { EventEmitter } from 'node:events';
import { fileType } from '../backends/file/file';
import { FILE_OPTIONS } from '../backends/file/options';
import type { Dispatcher } from '../dispatch/dispatcher';
import { hub } from '../dispatch/hub';
import { Writer } from '../dispatch/writer';
import { Entry } from '../entry/entry';
import { bitOf } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { isUrlObject } from '../node/url';
import { checkOptions, isRecord } from '../support/check';
import { NO_CONTEXT } from '../value/context';
import { NO_VALUES } from '../value/values';
import { refuseLeftOut } from './options';
import type { DestinationOptions, Destination as PublicDestination } from './types';

const WHERE = 'pino.destination';

/** A back-end gets an entry with each line. Here the lines are finished, and this stands in. */
const ANY_ENTRY = new Entry(
  'NOTICE',
  bitOf('NOTICE'),
  new Message('literal', '', NO_VALUES, DEFAULT_DOMAIN, NO_EXTRAS),
  DEFAULT_DOMAIN,
  NO_CONTEXT,
);

/** A path or a descriptor, written by the file back-end. It has the methods and events of pino's destinations. */
export class Destination extends EventEmitter implements PublicDestination {
  /** One of the two is set. */
  fd: number | undefined;
  file: string | undefined;
  writable = true;
  destroyed = false;
  readonly #options: DestinationOptions;
  #writer: Writer;

  constructor(options: DestinationOptions) {
    super();
    refuseLeftOut(options, WHERE, { fsync: false, retryEAGAIN: undefined, contentMode: 'utf8' });
    this.#options = options;
    this.#writer = this.#open(options.fd || options.dest || 1, options.append === false);
  }

  write(line: string): boolean {
    this.writeBytes(Buffer.from(line));
    return true;
  }

  /** The bytes are the caller's again when this returns. */
  writeBytes(line: Uint8Array): void {
    if (this.writable) this.#writer.write(ANY_ENTRY, line);
    else this.#writer.dropUnformatted(ANY_ENTRY, new Error('it has been ended'));
  }

  flush(done?: (error?: Error) => void): void {
    void this.#writer.flush().then(() => done?.());
  }

  flushSync(): void {
    void this.#writer.backend.flush?.();
  }

  reopen(file: string | undefined = this.file): void {
    if (file === undefined)
      throw new TypeError(`${WHERE}: only a file that was given by its path can be reopened`);
    this.flushSync();
    const before = this.#writer;
    this.#writer = this.#open(file, false);
    hub.destinations.delete(before);
    void before.close();
  }

  end(): void {
    if (!this.writable) return;
    this.writable = false;
    hub.destinations.delete(this.#writer);
    void this.#writer.close().then(() => {
      this.destroyed = true;
      this.emit('finish');
      this.emit('close');
    });
  }

  destroy(): void {
    this.end();
  }

  /** As the transport `pino/file` it needs these two, though it has no thread to keep the process alive. */
  ref(): void {}

  unref(): void {}

  #open(given: string | number | URL, replace: boolean): Writer {
    const { sync, minLength, mode: permissions } = this.#options;
    const to = FILE_OPTIONS.to(
      typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given,
      WHERE,
    );
    const buffer = !sync || Boolean(minLength);
    const forPath = typeof to === 'string' ? { replace, permissions } : {};
    const options = checkOptions({ to, buffer, ...forPath }, FILE_OPTIONS, WHERE);
    // This is no dispatcher. The writer and the file back-end only need a name, for their alerts.
    const dispatcher = { name: `${WHERE}(${JSON.stringify(to)})` } as Dispatcher;
    const offers = { where: WHERE, utc: false, hasOwnFormat: false, dataOf: undefined as never };
    const writer = new Writer(dispatcher, offers, (host) =>
      fileType.factory(options, dispatcher, {
        ...host,
        fail: (error) =>
          this.listenerCount('error') > 0 ? void this.emit('error', error) : host.fail(error),
      }),
    );
    writer.start(false);
    writer.commit(false);
    hub.destinations.add(writer);
    [this.fd, this.file] = typeof to === 'string' ? [undefined, to] : [to as number, undefined];
    process.nextTick(() => this.emit('ready'));
    return writer;
  }
}

export function destination(
  to?: string | number | URL | DestinationOptions | NodeJS.WritableStream,
): Destination {
  return new Destination(isRecord(to) && !isUrlObject(to) ? to : { dest: to as string | number | undefined });
}
