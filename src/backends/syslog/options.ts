import type { ConnectionOptions } from 'node:tls';
import { reasonTable } from '../../entry/reasons';
import { type Check, type Checked, flag, integer, oneOf, record, refuse, text } from '../../support/check';
import { checkCharset } from '../io/charset';

/** The options of the `syslog` type. */
export interface SyslogOptions {
  /** How records travel. Default `local`, or `udp` when a host or port is given. */
  transport?: 'local' | 'udp' | 'tcp' | 'tls' | 'LOCAL' | 'UDP' | 'TCP' | 'TLS';
  /** The path of the local socket. Default `/dev/log`. */
  path?: string;
  /** The server's name or address. Default `localhost`. */
  host?: string;
  /** The server's port. Default 514, or 6514 for TLS. */
  port?: number;
  /** The program's name in each record. Default: the name of the program's main file. */
  identity?: string;
  /** A name such as `daemon` or `local3`, or its number. Over `local`, `kern` becomes `user`. Default `user`. */
  facility?: string | number;
  /**
   * Any of three words: `pid` adds the process id, `ndelay` connects when the dispatcher opens, and `nowait` is
   * accepted but always holds. Default `'pid nowait'`.
   */
  flags?: string | readonly string[];
  /** The standard that the records follow. Default 3164 for the local socket, else 5424. */
  rfc?: 3164 | 5424 | '3164' | '5424';
  /** Other priorities for some reasons: `{ 'MISTAKE-ERROR': 'notice' }`. Default: each reason's usual priority. */
  toPriority?: Readonly<Record<string, string | number>>;
  /** Adds the report's domain: as the MSGID in RFC 5424, else in front of the text. Default `false`. */
  includeDomain?: boolean;
  /** The encoding of the text, which has to be compatible with ASCII. Default `utf-8`. */
  charset?: string;
  /**
   * Options for `tls.connect()`. `ca`, `cert` and `key` take PEM text or a path. Default: `servername` is the host,
   * unless that is an address.
   */
  tls?: ConnectionOptions;
  /**
   * The most bytes in a record; a longer one is cut and ends in `...[cut]`. Over UDP the limit is at most 65,000, and
   * the local socket refuses a record of more than about 200 kB. Default 8,000, which common daemons take whole.
   */
  maxSize?: number;
}

// prettier-ignore
const FACILITIES = [
  'kern', 'user', 'mail', 'daemon', 'auth', 'syslog', 'lpr', 'news', 'uucp', 'cron', 'authpriv', 'ftp',
  'ntp', 'audit', 'alert', 'clock', 'local0', 'local1', 'local2', 'local3', 'local4', 'local5', 'local6', 'local7',
];
const PRIORITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];

/** A name from `names` (also as `LOG_NAME`), one of its other spellings, or its number. */
function code(names: readonly string[], aliases: Readonly<Record<string, number>>): Check<number> {
  return (value, where) => {
    const word = typeof value === 'object' ? '' : String(value).trim().toLowerCase().replace(/^log_/, '');
    const number = /^\d+$/.test(word)
      ? Number(word)
      : Object.hasOwn(aliases, word)
        ? aliases[word]
        : names.indexOf(word);
    return number !== undefined && names[number]
      ? number
      : refuse(where, value, `one of ${names.join(', ')}`);
  };
}

const flags: Check<string[]> = (value, where) =>
  [value]
    .flat()
    .flatMap((words) => (typeof words === 'string' ? words.split(/[\s,]+/).filter(Boolean) : [words]))
    .map((word) => oneOf(['pid', 'ndelay', 'nowait'])(word, where));

export const SYSLOG_OPTIONS = {
  transport: oneOf(['local', 'udp', 'tcp', 'tls']),
  path: text,
  host: text,
  port: integer(1, 65_535),
  identity: text,
  facility: code(FACILITIES, { kernel: 0, security: 4, console: 14, 'solaris-cron': 15 }),
  flags,
  rfc: oneOf(['3164', '5424']),
  toPriority: reasonTable(code(PRIORITIES, { emergency: 0, panic: 0, critical: 2, error: 3, warn: 4 })),
  includeDomain: flag,
  charset: checkCharset,
  tls: record,
  maxSize: integer(480, 1 << 20),
};

export type Options = Checked<typeof SYSLOG_OPTIONS>;
