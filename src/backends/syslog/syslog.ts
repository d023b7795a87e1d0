import fs from 'node:fs';
import { isIP } from 'node:net';
import path from 'node:path';
import type { BackendType } from '../../dispatch/backend';
import { mainFile } from '../../node/pm2';
import { messageOf } from '../../value/values';
import { flag, fold, refuse } from '../../support/check';
import { UTF8 } from '../io/charset';
import type { Transport } from './link';
import { localTransport } from './local';
import { type Options, SYSLOG_OPTIONS } from './options';
import { Outbox } from './outbox';
import { field, recordMaker, type RecordStyle } from './record';
import { tcpTransport, tls } from './tcp';
import { udpTransport } from './udp';

const MOST_UDP_BYTES = 65_000;
const TLS_KEYS = [
  'ca',
  'cert',
  'key',
  'passphrase',
  'servername',
  'rejectUnauthorized',
  'minVersion',
  'ciphers',
];

function tlsOptions(given: Record<string, unknown>, where: string): object {
  const pairs = Object.entries(given).map(([written, value]) => {
    const key = TLS_KEYS.find((known) => fold(known) === fold(written)) ?? written;
    if (key === 'rejectUnauthorized') return [key, flag(value, `${where}.${key}`)];
    const isPath =
      ['ca', 'cert', 'key'].includes(key) && typeof value === 'string' && !value.includes('-----BEGIN');
    return [key, isPath ? fs.readFileSync(value) : value];
  });
  const options = Object.fromEntries(pairs) as object;
  try {
    tls().createSecureContext(options);
  } catch (cause) {
    throw new TypeError(`${where}: ${messageOf(cause)}`, { cause });
  }
  return options;
}

function transportOf(style: RecordStyle, options: Options, where: string): Transport {
  const { transport } = style;
  const foreign = {
    local: ['host', 'port', 'tls'],
    udp: ['path', 'tls'],
    tcp: ['path', 'tls'],
    tls: ['path'],
  } as const;
  for (const name of foreign[transport]) {
    if (options[name] !== undefined)
      refuse(`${where}.${name}`, options[name], `it with another transport than ${transport}`);
  }
  if (transport === 'local') return localTransport(path.resolve(options.path ?? '/dev/log'), style);
  const { host = 'localhost', port = transport === 'tls' ? 6514 : 514 } = options;
  if (transport === 'udp') return udpTransport({ host, port });
  if (transport === 'tcp') return tcpTransport({ host, port }, false);
  // Node sends no server name by itself, and RFC 6066 allows no address as one.
  const servername = isIP(host) ? undefined : host;
  return tcpTransport({ servername, ...tlsOptions(options.tls ?? {}, `${where}.tls`), host, port }, true);
}

export const syslogType: BackendType<typeof SYSLOG_OPTIONS> = {
  options: SYSLOG_OPTIONS,
  defaults: { formatReason: 'IGNORE' },
  factory(options, _, host) {
    const { where } = host;
    const { flags = ['pid'], maxSize = 8_000, charset = UTF8 } = options;
    const transport = options.transport ?? ((options.host ?? options.port) === undefined ? 'local' : 'udp');
    if (charset('\n').length !== 1)
      throw new TypeError(`${where}.charset: syslog needs one that is compatible with ASCII`);
    const style: RecordStyle = {
      transport,
      rfc: options.rfc ?? (transport === 'local' ? '3164' : '5424'),
      identity: field(options.identity ?? path.parse(mainFile() ?? 'node').name, 32),
      facility: options.facility ?? 1,
      hasPid: flags.includes('pid'),
      includeDomain: options.includeDomain ?? false,
      toPriority: options.toPriority,
      encode: charset,
      maxSize: transport === 'udp' ? Math.min(maxSize, MOST_UDP_BYTES) : maxSize,
    };
    const toRecord = recordMaker(style, (entry) => host.dataOf(entry).context);
    const outbox = new Outbox(transportOf(style, options, where), host);
    host.declare({
      confirms: true,
      reads: 'line',
      sendsContext: style.rfc === '5424' && transport !== 'local',
      start() {
        if (flags.includes('ndelay')) outbox.connect();
      },
      async finish() {
        await outbox.flush();
        await outbox.disconnect();
      },
      exit: () => outbox.exit(),
    });
    return {
      write: (entry, line) => outbox.add(toRecord(entry, line)),
      flush: () => outbox.flush(),
      close: () => outbox.disconnect(),
    };
  },
};
