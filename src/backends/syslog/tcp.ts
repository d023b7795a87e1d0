import { connect, type Socket } from 'node:net';
import { pause } from '../../node/pause';
import { uptime } from '../../node/timers';
import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';
import { type Address, senderOn } from './client';
import { sendFromThread } from './exit-thread';
import { afterReading, Grace } from './grace';
import { failure, isMidRecord, type Link, type LinkEvents, readNow, type Transport } from './link';

export const tls = lazy((): typeof import('node:tls') => require('node:tls'));

/** The time that a server gets to refuse. Twice what it took to connect is added, up to the most. */
const GRACE_MS = 50;
const MOST_GRACE_MS = 500;
/** Within the dispatcher's patience, so that it is we who say what is in doubt. */
const FAREWELL_MS = LIMITS.patience - 1_000;

interface Server {
  readonly address: Address;
  readonly isTls: boolean;
  /** How many connections in a row it has closed while they were new. */
  hangUps: number;
}

/** TCP or TLS. Without receipts, all that we learn of a server is how and when it ends the connection. */
class TcpLink implements Link {
  readonly #server: Server;
  readonly #events: LinkEvents;
  readonly #socket: Socket;
  readonly #send: ReturnType<typeof senderOn>;
  readonly #grace = new Grace(GRACE_MS, (count) => this.#confirm(count));
  #began = uptime();
  #state: 'connecting' | 'open' | 'ending' | 'ended' = 'connecting';
  #underWay = 0;
  #confirmed = 0;

  constructor(server: Server, events: LinkEvents) {
    this.#server = server;
    this.#events = events;
    const options = { ...server.address, allowHalfOpen: true };
    const socket = (this.#socket = (server.isTls ? tls().connect(options) : connect(options)).unref());
    this.#send = senderOn(socket, 'Tcp');
    socket.setTimeout(LIMITS.patience, () => this.abort(failure('ETIMEDOUT', 'connection timed out')));
    socket.on('lookup', () => (this.#began = uptime()));
    socket.on(server.isTls ? 'secureConnect' : 'connect', () => this.#onConnect());
    socket.on('error', (error) => this.abort(error));
    socket.on('end', () => this.#onEnd());
  }

  // One record at a time goes to the socket, so that we always know which the kernel has.
  get isReady(): boolean {
    return this.#state === 'open' && this.#socket.writable && this.#socket.writableLength === 0;
  }

  send(record: Buffer): void {
    this.#underWay++;
    this.#send(record, (error) => {
      // The socket's own event follows, with the error's code. A write that is cut off ends without one.
      if (error || this.#socket.destroyed) return;
      this.#underWay--;
      if (this.#state === 'ended') return;
      this.#grace.add();
      this.#events.ready();
    });
  }

  abort(error: Error): void {
    if (this.#state === 'ended') return;
    const reason = this.#withDoubt(error);
    const count = this.#grace.stop();
    this.#destroy();
    this.#events.lost(count, reason);
    this.#events.down(reason);
  }

  /** A server answers our end with its own only when it has read all: the one receipt that there is. */
  close(): void | Promise<void> {
    if (!this.isReady || this.#confirmed + this.#grace.stop() === 0) return this.#destroy();
    this.#state = 'ended';
    return new Promise((resolve, reject) => {
      const settle = (error?: Error): void => {
        cancel();
        this.#socket.destroy();
        if (error) reject(this.#withDoubt(error));
        else resolve();
      };
      const late = (): void =>
        settle(failure('ETIMEDOUT', 'the server does not answer the end of the connection'));
      const cancel = afterReading(FAREWELL_MS, late, true);
      this.#socket.on('error', settle).on('end', settle).end();
    });
  }

  exit(): void {
    const count = this.#grace.stop() + this.#underWay - Number(isMidRecord(this.#socket));
    if (count <= 0) return;
    pause(this.#grace.milliseconds);
    try {
      for (let bytes; (bytes = readNow(this.#socket));) {
        if (bytes.length === 0) throw failure('ECONNRESET', 'the server has closed the connection');
      }
      this.#events.sent(count);
    } catch (error) {
      this.#events.lost(count, error);
    }
  }

  /** A server that does not want us hangs up now, and that costs nothing while it has no record. */
  #onConnect(): void {
    this.#socket.setTimeout(0).setKeepAlive(true, 30_000).setNoDelay().resume();
    this.#grace.milliseconds = Math.min(GRACE_MS + 2 * (uptime() - this.#began), MOST_GRACE_MS);
    afterReading(this.#grace.milliseconds, () => {
      if (this.#state !== 'connecting') return;
      this.#state = 'open';
      this.#events.ready();
    });
  }

  #confirm(count: number): void {
    this.#confirmed += count;
    this.#events.sent(count);
  }

  #onEnd(): void {
    if (this.#state === 'ended') return;
    const server = this.#server;
    const isRefusal = this.#state === 'connecting' || (this.#confirmed === 0 && this.#grace.count > 0);
    server.hangUps = uptime() - this.#began < LIMITS.patience ? server.hangUps + 1 : 0;
    const habit = isRefusal ? 'right after the handshake' : server.hangUps > 2 && 'again and again';
    const error = habit ? failure('ECONNREFUSED', `the server hangs up ${habit}`) : undefined;
    if (error && (server.hangUps > 1 || this.#state === 'connecting')) return this.abort(error);
    this.#state = 'ending';
    if (this.#underWay > 0) return this.abort(failure('ECONNRESET', 'the server has closed the connection'));
    if (this.#grace.count > 0) this.#askForReset(error);
    else this.#end(error);
  }

  /** A record that crossed the server's end is answered by a reset, which only the next write hears of. */
  #askForReset(error: Error | undefined): void {
    this.#grace.hold();
    afterReading(this.#grace.milliseconds, () => {
      if (this.#state === 'ended') return;
      this.#socket.write('', (reset) => {
        if (reset) return this.abort(reset);
        this.#confirm(this.#grace.stop());
        this.#end(error);
      });
    });
  }

  #end(error: Error | undefined): void {
    this.#destroy();
    this.#events.down(error && this.#withDoubt(error));
  }

  #destroy(): void {
    this.#state = 'ended';
    this.#grace.stop();
    this.#socket.destroy();
  }

  #withDoubt(error: Error): Error {
    if (this.#confirmed === 0) return error;
    const doubt = `up to ${this.#confirmed} of the records written to it may not have arrived`;
    return failure((error as NodeJS.ErrnoException).code ?? error.name, `${error.message}; ${doubt}`);
  }
}

export function tcpTransport(address: Address, isTls: boolean): Transport {
  const server: Server = { address, isTls, hangUps: 0 };
  return {
    connect: (events) => new TcpLink(server, events),
    sendNow(records, receipts) {
      sendFromThread({ kind: isTls ? 'tls' : 'net', address, records, grace: GRACE_MS });
      receipts.sent(records.length);
    },
  };
}
