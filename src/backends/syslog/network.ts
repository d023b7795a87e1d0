import type { Socket as Datagrams } from 'node:dgram';
import { connect, type Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';
import { sendByCourier } from './courier';
import type { Link, LinkEvents, Transport } from './link';

export interface Address extends Omit<ConnectionOptions, 'path'> {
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
      createClient(host: string, options: { port: number; transport: number }): Client;
      Transport: { Tcp: number; Udp: number };
    },
);

function clientFor(transport: 'Tcp' | 'Udp', { host, port }: Address, events: LinkEvents): Client {
  const { createClient, Transport: transports } = syslogClient();
  const client = createClient(host, { port, transport: transports[transport] });
  // Its own header has no tag or pid, and knows neither structured data nor octet counting.
  client.buildFormattedMessage = (_, { record }): Buffer => record;
  return client.on('error', (error) => events.down(error));
}

/** TCP or TLS. syslog-client's own socket is TCP only, and cannot be given up while it connects, so it gets ours. */
function streamLink(address: Address, events: LinkEvents, isTls: boolean): Link {
  const socket: Socket = isTls
    ? (require('node:tls') as typeof import('node:tls')).connect(address)
    : connect(address);
  const client = clientFor('Tcp', address, events);
  let isConnected = false;
  let unconfirmed = 0;
  client.getTransport = (done): void => done(null, socket);
  socket.setTimeout(LIMITS.patience, () => socket.destroy(new Error('connection timed out')));
  socket.on('error', (error) => events.down(error));
  socket.on('end', () => events.down(new Error('the server closed the connection')));
  socket.on(isTls ? 'secureConnect' : 'connect', () => {
    isConnected = true;
    socket.setTimeout(0).setKeepAlive(true, 30_000).resume();
    events.ready();
  });

  return {
    // One record at a time goes to the socket, so that at an exit we know which the kernel has.
    get isReady() {
      return isConnected && socket.writable && socket.writableLength === 0;
    },
    // TLS hands a record to the kernel at once, and only confirms it later.
    get safe() {
      return socket.writable ? unconfirmed - Number(socket.writableLength > 0 && !isTls) : 0;
    },
    send(record) {
      unconfirmed++;
      client.log('', { record }, (error) => {
        unconfirmed--;
        if (error) events.down(error);
        else events.sent(1);
      });
    },
    hold: (keepsAlive) => void (keepsAlive ? socket.ref() : socket.unref()),
    close() {
      if (!this.isReady) return void socket.destroy();
      // Destroying it with the server's bytes unread would reset the connection, and lose what we sent last.
      const timer = setTimeout(() => socket.destroy(), 1_000).unref();
      socket
        .on('close', () => clearTimeout(timer))
        .unref()
        .end();
    },
  };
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
  return {
    connect: (events) =>
      transport === 'udp' ? udpLink(address, events) : streamLink(address, events, transport === 'tls'),
    sendNow: (records) => sendByCourier(transport, address, records),
  };
}
