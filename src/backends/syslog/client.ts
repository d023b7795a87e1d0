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

/** Sends through syslog-client, on a connected socket of ours: its own knows no TLS, and hears of no refusal. */
export function senderOn(
  socket: Socket | Datagrams,
  kind: 'Tcp' | 'Udp',
): (record: Buffer, done: Done) => void {
  const { createClient, Transport } = syslogClient();
  const client = Object.assign(createClient('', { transport: Transport[kind] }), {
    target: undefined,
    port: undefined,
    getTransport: (use: (error: null, socket: unknown) => void) => use(null, socket),
    // Its own header has no tag or pid, and knows neither structured data nor octet counting.
    buildFormattedMessage: (_: string, { record }: { record: Buffer }) => record,
  });
  client.on('error', () => undefined); // `done` is told too
  return (record, done) => client.log('', { record }, done);
}
