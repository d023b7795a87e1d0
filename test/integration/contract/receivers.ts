import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import type { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { later, read, scratch, until } from '../../support/helpers';
import { rsyslog } from '../../support/rsyslog';
import { listen } from '../../support/servers';

export type Fault = 'none' | 'absent' | 'refusing' | 'stalled' | 'restarted' | 'full' | 'reloaded';

/** The far end of one cell, made for its fault. */
export interface Receiver {
  /** What the program needs to reach it. */
  target: object;
  /** Whether the fault shows only with more bytes than the buffers on the way hold. */
  isBulky?: boolean;
  /** Whether a program that ends by itself waits for it however long it stalls, as for a pager. */
  isAwaited?: boolean;
  /** The most bytes that the program may put in a file. */
  room?: number;
  /** Takes the program's stdout: as a stream, or as the descriptor that it is given. */
  stdout?: number | ((stream: Readable) => void);
  /** Brings the fault about, unless it was there from the start. */
  strike?(): unknown;
  /** Ends a restart, and ends a stall once the program is gone. */
  mend?(): unknown;
  text(): string;
}

let hosts = 1;
/** A loopback address for each cell, so that none meets another on a port that was just freed. */
const nextHost = () => `127.77.${hosts >> 7}.${(hosts++ & 127) + 1}`;

function gather() {
  const got = { text: '', from: (stream: Readable) => stream.on('data', (data) => (got.text += data)) };
  return got;
}

/** A file on a disk that may be full. */
export function disk(fault: Fault, target: (file: string) => object = (file) => ({ file })): Receiver {
  const file = `${scratch({ 'logs/app.log': '' })}/logs/app.log`;
  return { target: target(file), room: fault === 'full' ? 200 : undefined, text: () => read(file) };
}

function fifo(fault: Fault, target: (file: string) => object): Receiver {
  const file = `${scratch()}/fifo`;
  const got = gather();
  execFileSync('mkfifo', [file]);
  let reader: net.Socket | undefined;
  // It writes too, so that the stream does not end while the program has the pipe closed.
  const open = () => got.from((reader = new net.Socket({ fd: fs.openSync(file, 'r+'), writable: false })));
  later(() => reader?.destroy());
  open();
  return {
    target: target(file),
    isBulky: fault === 'stalled',
    async strike() {
      if (fault === 'stalled') return reader?.pause();
      if (fault === 'restarted') await until(() => got.text.includes('<r9>'));
      return new Promise((resolve) => reader?.destroy().on('close', resolve));
    },
    mend: () => (fault === 'stalled' ? reader?.resume() : open()),
    text: () => got.text,
  };
}

export function path(fault: Fault, options: object): Receiver {
  const target = (to: string) => ({ type: 'file', to, ...options });
  if (fault === 'absent' || fault === 'stalled' || fault === 'restarted') return fifo(fault, target);
  if (fault !== 'refusing') return disk(fault, target);
  // The log is moved away, and what stands in its place cannot be written.
  const file = `${scratch()}/app.log`;
  return {
    target: target(file),
    strike: () => [fs.renameSync(file, `${file}.1`), fs.mkdirSync(file)],
    text: () => read(`${file}.1`),
  };
}

export function stdout(fault: Fault): Receiver {
  const target = { type: 'console', to: 'stdout' };
  if (fault === 'full' || fault === 'refusing') {
    const file = `${scratch({ out: '' })}/out`;
    const descriptor = fs.openSync(file, fault === 'full' ? 'a' : 'r');
    later(() => fs.closeSync(descriptor));
    return { target, stdout: descriptor, room: 200, text: () => read(file) };
  }
  const got = gather();
  let pipe: Readable;
  return {
    target,
    ...(fault === 'stalled' && { isBulky: true, isAwaited: true }),
    stdout: (stream) => got.from((pipe = stream)),
    strike() {
      if (fault === 'stalled') pipe.pause();
      return fault === 'absent' && new Promise((resolve) => pipe.destroy().on('close', resolve));
    },
    mend: () => pipe.resume(),
    text: () => got.text,
  };
}

export function stream(fault: Fault): Receiver {
  if (fault === 'full') return disk(fault);
  if (fault === 'refusing') return { target: { file: scratch() }, text: () => '' };
  const got = gather();
  const address = `${scratch()}/socket`;
  const sockets: net.Socket[] = [];
  const server = net.createServer((socket) =>
    sockets.push(got.from(socket.on('error', () => {})) as net.Socket),
  );
  if (fault !== 'absent') server.listen(address);
  later(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
  return {
    target: { path: address },
    ...(fault === 'stalled' && { isBulky: true, isAwaited: true }),
    async strike() {
      if (fault === 'stalled') await until(() => sockets[0]?.pause());
    },
    mend: () => sockets[0].resume(),
    text: () => got.text,
  };
}

export async function collector(fault: Fault): Promise<Receiver> {
  const host = nextHost();
  let [text, status] = ['', 200];
  const create = () =>
    http.createServer(async (request, response) => {
      const bytes = await request.toArray().then(Buffer.concat, () => undefined);
      if (status === 0 || !bytes) return;
      const body = String(request.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
      // OTLP has each text twice: as the body, and as the msgid.
      if (status === 200) text += [...new Set(body.match(/<r\d+x*>/g))].join('');
      response.writeHead(status).end('{}');
    });
  const { port, url, stop } = await listen(create(), 0, host);
  return {
    target: { url },
    strike() {
      status = { refusing: 403, full: 507, stalled: 0 }[fault as string] ?? 200;
      return (fault === 'absent' || fault === 'restarted') && stop();
    },
    mend: () => fault === 'restarted' && listen(create(), port, host),
    text: () => text,
  };
}

export async function daemon(fault: Fault, transport: string): Promise<Receiver> {
  const server = await rsyslog(fault === 'refusing' && transport === 'tcp' ? 'tls' : transport, {
    host: nextHost(),
    wantsCertificate: fault === 'refusing',
  });
  const { local, tcp, tls, udp } = server.options as Record<string, any>;
  const refusing = { local: { path: `${server.folder}/out.log` }, tcp: { ...tcp, port: tls.port }, tls };
  const options = fault === 'refusing' ? refusing : { local, tcp, tls, udp };
  const text = () => read(`${server.folder}/out.log`);
  return {
    target: { type: 'syslog', ...(options as Record<string, object>)[transport] },
    // For syslog it is the queue that can be full.
    isBulky: fault === 'full' || (fault === 'stalled' && transport !== 'udp'),
    async strike() {
      if (fault === 'restarted') await until(() => text().includes('<r9>'));
      if (fault === 'stalled') server.signal('SIGSTOP');
      if (fault === 'absent' || fault === 'restarted') await server.stop();
    },
    mend: () => (fault === 'stalled' ? server.signal('SIGCONT') : server.start()),
    text,
  };
}
