import type { Socket as Datagrams } from 'node:dgram';
import type { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';
import { sendByCourier } from './courier';
import type { Link, LinkEvents, Transport } from './link';

export interface Address extends ConnectionOptions {
  readonly host: string;
  readonly port: number;
}

interface Client extends NodeJS.EventEmitter {
  buildFormattedMessage(message: string, options: { record: Buffer }): Buffer;
  log(message: string, options: { record: Buffer }, done: (error?: Error) => void): void;
  getTransport(done: (error: Error | null, socket: Socket | Datagrams) => void): void;
}

const syslogClient = lazy(
  () =>
    require('syslog-client') as {
      createClient(host: string, options: { port: number; transport: number; tcpTimeout: number }): Client;
      Transport: { Tcp: number; Udp: number };
    },
);

function clientFor(transport: 'Tcp' | 'Udp', { host, port }: Address, events: LinkEvents): Client {
  const { createClient, Transport: transports } = syslogClient();
  const client = createClient(host, { port, transport: transports[transport], tcpTimeout: LIMITS.patience });
  // Its own header has no tag or pid, and knows neither structured data nor octet counting.
  client.buildFormattedMessage = (_, { record }): Buffer => record;
  return client.on('error', (error) => events.down(error));
}

type Write = (record: Buffer, done: (error?: Error | null) => void) => void;

/** A TCP or TLS connection. */
class StreamLink implements Link {
  readonly #events: LinkEvents;
  #socket: Socket | undefined;
  #write: Write | undefined;
  #unconfirmed = 0;
  #isClosed = false;
  /** syslog-client does not show its socket until it is connected, so a timer keeps the process alive. */
  readonly #alive = setInterval(() => undefined, 1 << 30);

  constructor(events: LinkEvents) {
    this.#events = events;
  }

  /** One record at a time goes to the socket, so that at an exit we know which the kernel has. */
  get isReady(): boolean {
    return this.#socket?.writable === true && this.#socket.writableLength === 0;
  }

  get safe(): number {
    if (!this.#socket?.writable) return 0;
    // TLS hands a record to the kernel at once and only confirms it later.
    return this.#unconfirmed - Number(this.#socket.writableLength > 0 && !('encrypted' in this.#socket));
  }

  attach(socket: Socket, write: Write): void {
    if (this.#isClosed) return void socket.destroy();
    this.#socket = socket.setTimeout(0).setKeepAlive(true, 30_000).resume().unref();
    this.#write = write;
    socket.on('end', () => this.#events.down(new Error('the server closed the connection')));
    this.#events.ready();
  }

  send(record: Buffer): void {
    this.#unconfirmed++;
    this.#write?.(record, (error) => {
      this.#unconfirmed--;
      if (error) this.#events.down(error);
      else this.#events.sent(1);
    });
  }

  hold(keepsAlive: boolean): void {
    if (keepsAlive) this.#alive.ref();
    else this.#alive.unref();
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#alive);
    const socket = this.#socket;
    if (!this.isReady || !socket) return void socket?.destroy();
    // Destroying it with the server's bytes unread would reset the connection, and lose what we sent last.
    const timer = setTimeout(() => socket.destroy(), 1_000).unref();
    socket.on('close', () => clearTimeout(timer)).end();
  }
}

function tcpLink(address: Address, events: LinkEvents): Link {
  const link = new StreamLink(events);
  const client = clientFor('Tcp', address, events);
  client.getTransport((error, socket) => {
    if (error) return process.nextTick(() => events.down(error));
    link.attach(socket as Socket, (record, done) => client.log('', { record }, done));
  });
  return link;
}

function tlsLink(address: Address, events: LinkEvents): Link {
  const link = new StreamLink(events);
  const socket = (require('node:tls') as typeof import('node:tls')).connect(address).unref();
  socket.setTimeout(LIMITS.patience, () => socket.destroy(new Error('connection timed out')));
  socket.on('error', (error: Error) => events.down(error));
  socket.on('secureConnect', () => link.attach(socket, (record, done) => socket.write(record, done)));
  return link;
}

/** A burst of datagrams overruns the receiver's buffer, so they go in small groups with a pause between. */
const GROUP = 32;

function udpLink(address: Address, events: LinkEvents): Link {
  const client = clientFor('Udp', address, events);
  let socket: Datagrams | undefined;
  let given = 0;
  let confirmed = 0;
  let pause: NodeJS.Timeout | undefined;
  client.getTransport((_, made) => (socket = made as Datagrams));
  return {
    get isReady() {
      return given < GROUP;
    },
    // Each send looks the host up first, which takes a turn that an exit does not give.
    safe: 0,
    send(record) {
      given++;
      client.log('', { record }, (error) => {
        if (error) return events.down(error);
        if (++confirmed === GROUP) {
          pause = setTimeout(() => {
            given = confirmed = 0;
            events.ready();
          }, 1);
        }
        events.sent(1);
      });
    },
    hold: () => undefined,
    close() {
      clearTimeout(pause);
      socket?.close();
    },
  };
}

export function networkTransport(transport: 'udp' | 'tcp' | 'tls', address: Address): Transport {
  const connect = { udp: udpLink, tcp: tcpLink, tls: tlsLink }[transport];
  // Functions, such as checkServerIdentity, cannot travel to another process. Without them it must not send.
  return {
    connect: (events) => connect(address, events),
    sendNow: (records) => sendByCourier(transport, address, records),
  };
}
