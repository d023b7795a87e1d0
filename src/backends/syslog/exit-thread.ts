import { lazy } from '../../support/lazy';
import { LIMITS } from '../../support/limits';
import type { Address } from './client';
import { failure } from './link';

const threads = lazy((): typeof import('node:worker_threads') => require('node:worker_threads'));

interface Job {
  readonly kind: 'udp4' | 'udp6' | 'net' | 'tls';
  readonly address: Address;
  readonly records: readonly Buffer[];
  /** The milliseconds that the server gets to refuse. */
  readonly grace: number;
  /** How many datagrams go between two pauses. */
  readonly group?: number;
}

// A fixed text, since after bundling no file can be named; the job reaches it as data.
const PROGRAM = `
const { kind, address, records, grace, group, port, signal } = require('worker_threads').workerData;
const end = (error) => {
  port.postMessage(error ? { code: error.code, message: error.message || error.code } : {});
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
};
process.on('uncaughtException', end);
if (kind.startsWith('udp')) {
  const socket = require('dgram').createSocket(kind);
  const send = (index) => index === records.length ? setTimeout(end, grace)
    : socket.send(records[index], (error) => error ? end(error) : ++index % group ? send(index) : setTimeout(send, 1, index));
  socket.on('connect', () => send(0)).connect(address.port, address.host);
} else {
  const socket = require(kind).connect(address, () => setTimeout(() => socket.end(Buffer.concat(records)), grace));
  const early = { code: 'ECONNREFUSED', message: 'the server hangs up before it has read all' };
  socket.on('end', () => end(socket.writableFinished ? undefined : early)).resume();
}`;

/**
 * An exiting process has no event loop left to connect with, so a thread lends it one. Another process would not do:
 * in a single executable the only Node at hand is the application. Throws unless all was sent.
 */
export function sendFromThread(job: Job): void {
  const { MessageChannel, receiveMessageOnPort, Worker } = threads();
  const { port1, port2: port } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  // This throws for a function such as checkServerIdentity, and without that nothing may be sent.
  new Worker(PROGRAM, {
    eval: true,
    workerData: { ...job, port, signal },
    transferList: [port],
    // None of the application's preloaded code runs in it.
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: '' },
  }).unref();
  Atomics.wait(signal, 0, 0, LIMITS.patience);
  const late = { code: 'ETIMEDOUT', message: `no answer in ${LIMITS.patience / 1000} s` };
  const { code, message }: Partial<typeof late> = receiveMessageOnPort(port1)?.message ?? late;
  if (message) throw failure(code ?? 'Error', message);
}
