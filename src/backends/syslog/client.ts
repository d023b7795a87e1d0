import type { Socket as Datagrams } from 'node:dgram';
import type { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { lazy } from '../../support/lazy';

export interface Address extends Omit<ConnectionOptions, 'path'> {
  readonly host: string;
  readonly port: number;
}

type Done = (error?: Error) => void;

interface Client extends NodeJS.EventEmitter {
  log(message: string, options: { record: Buffer }, done: Done): void;
}

interface SyslogClient {
  createClient(host: string, options: { transport: number }): Client;
  Transport: { Tcp: number; Udp: number };
}

const syslogClient = lazy((): SyslogClient => require('syslog-client'));

/**
 * syslog-client only passes each finished record to a socket of ours. Its own sockets know no TLS and hear of no
 * refusal, and its own records have no structured data.
 */
export function senderOn(
  socket: Socket | Datagrams,
  kind: 'Tcp' | 'Udp',
): (record: Buffer, done: Done) => void {
  const { createClient, Transport } = syslogClient();
  const client = Object.assign(createClient('', { transport: Transport[kind] }), {
    target: undefined,
    port: undefined,
    getTransport: (use: (error: null, socket: unknown) => void) => use(null, socket),
    buildFormattedMessage: (_: string, { record }: { record: Buffer }) => record,
  });
  client.on('error', () => undefined); // `done` is told too
  return (record, done) => client.log('', { record }, done);
}
