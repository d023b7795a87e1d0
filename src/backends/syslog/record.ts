import { hostname } from 'node:os';
import type { Entry } from '../../entry/entry';
import type { Reason } from '../../entry/reasons';
import { SYSLOG_PRIORITIES } from '../../format/levels';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { escapeText } from '../../support/escape';
import { cut, headOf, NO_VALUES, type Values } from '../../value/values';
import type { Encode } from '../io/charset';

export interface RecordStyle {
  readonly transport: 'local' | 'udp' | 'tcp' | 'tls';
  readonly rfc: '3164' | '5424';
  readonly identity: string;
  readonly facility: number;
  readonly hasPid: boolean;
  readonly includeDomain: boolean;
  readonly toPriority: Partial<Record<Reason, number>> | undefined;
  readonly encode: Encode;
  readonly maxSize: number;
}

/** 32473 is the enterprise number that RFC 5612 sets aside for examples; the project has none of its own. */
const CONTEXT_ID = 'context@32473';
const ERROR_ID = 'error@32473';
const CUT_MARK = '...[cut]';

/** A header field: printable ASCII without the characters that would end it. */
export function field(text: string, length: number): string {
  return text.slice(0, length).replace(/[^\x21-\x7e]|["=:[\]]/g, '_') || '-';
}

const stringOrJson = (data: unknown): string => (typeof data === 'string' ? data : JSON.stringify(data));

/** A parameter of structured data, with the space in front of it. */
function parameter(key: string, text: string): string {
  return ` ${field(key, 32)}="${escapeText(text).replace(/["\\\]]/g, '\\$&')}"`;
}

function contextElement(context: Values = {}, room: number): string {
  let data = '';
  for (const [key, value] of Object.entries(context)) {
    const next = parameter(key, cut([value].flat().map(stringOrJson).join(','), room / 8));
    if (Buffer.byteLength(data + next) > room) return `[${CONTEXT_ID}${data} _cut="true"]`;
    data += next;
  }
  return data && `[${CONTEXT_ID}${data}]`;
}

/** `Feb  9 03:10:05`, in local time. */
function bsdTime(time: Date): string {
  const text = time.toString();
  return `${text.slice(4, 8)}${String(time.getDate()).padStart(2)} ${text.slice(16, 24)}`;
}

/** Cuts between characters, whatever the charset. */
function within(text: string, room: number, encode: Encode): Buffer {
  let length = Math.min(text.length, room);
  for (;;) {
    const bytes = Buffer.from(encode(length === text.length ? text : headOf(text, length) + CUT_MARK));
    if (bytes.length <= room || length === 0) return bytes;
    length = Math.max(0, Math.floor((length * room) / bytes.length) - 1);
  }
}

/** Makes the bytes of one report, framed for the transport. */
export function recordMaker(
  style: RecordStyle,
  contextOf: (entry: Entry) => Values | undefined,
): (entry: Entry, line: string) => Buffer {
  const { transport, rfc, identity, hasPid, maxSize } = style;
  const priorities = { ...SYSLOG_PRIORITIES, ...style.toPriority };
  const host = field(hostname(), 64);
  const hasOwnHeader = transport !== 'local'; // there `logger` writes it
  const isCounted = transport === 'tls' || (transport === 'tcp' && rfc === '5424');

  return (entry, line) => {
    const domain =
      style.includeDomain && entry.domain !== DEFAULT_DOMAIN ? field(entry.domain, 32) : undefined;
    const { code } = entry;
    const priority = style.facility * 8 + priorities[entry.reason];
    let header = `<${priority}>`;
    let text = line.replace(/\n$/, '');
    if (hasOwnHeader && rfc === '5424') {
      const error = code === undefined ? '' : `[${ERROR_ID}${parameter('code', cut(code, 100))}]`;
      const context = entry.context === NO_VALUES ? '' : contextElement(contextOf(entry), maxSize / 2);
      const messageId = domain ?? field(code ?? '', 32);
      header += `1 ${entry.time.toISOString()} ${host} ${identity} ${hasPid ? process.pid : '-'} ${messageId} ${error + context || '-'} `;
    } else {
      if (hasOwnHeader)
        header += `${bsdTime(entry.time)} ${host} ${identity}${hasPid ? `[${process.pid}]` : ''}: `;
      if (domain) text = `${domain}: ${text}`;
    }
    // Where a newline ends the record, it is written the way that rsyslog stores it anyway.
    const endsAtNewline = !isCounted && transport !== 'udp';
    if (endsAtNewline) text = text.replaceAll('\n', '#012').replaceAll('\0', '#000');
    const start = Buffer.from(header);
    const body = within(text || '-', Math.max(maxSize - start.length, CUT_MARK.length), style.encode);
    // Some releases of `logger` read the clock only when the priority changes, so a line that it skips changes it.
    const lead = isCounted ? `${start.length + body.length} ` : hasOwnHeader ? '' : `<${priority ^ 1}>\n`;
    return Buffer.concat([Buffer.from(lead), start, body, Buffer.from(endsAtNewline ? '\n' : '')]);
  };
}
