import { spawnSync } from 'node:child_process';
import { serialize } from 'node:v8';
import { LIMITS } from '../../support/limits';

/** Runs a program to its end, and throws what it complained of. */
export function runNow(command: string, args: readonly string[], input: Buffer): void {
  const env = { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' };
  const { error, status, stderr } = spawnSync(command, args, {
    input,
    env,
    timeout: LIMITS.patience,
    killSignal: 'SIGKILL',
  });
  if (error || status !== 0 || stderr.length > 0)
    throw new Error(String(stderr ?? '').trim() || error?.message || `${command} failed`);
}

// A fixed program: the address and the records reach it as data on its standard input.
const COURIER = `
const { transport, options, records } = require('v8').deserialize(require('fs').readFileSync(0));
const fail = (error) => { console.error(error.message || error.code); process.exit(1); };
if (transport === 'udp') {
  const socket = require('dgram').createSocket(require('net').isIPv6(options.host) ? 'udp6' : 'udp4').on('error', fail);
  const next = (index) => index % 32 === 0 ? setTimeout(send, 1, index) : send(index);
  const send = (index) => index === records.length ? socket.close()
    : socket.send(records[index], (error) => error ? fail(error) : next(index + 1));
  socket.connect(options.port, options.host, (error) => error ? fail(error) : send(0));
} else {
  const socket = require(transport === 'tls' ? 'tls' : 'net').connect(options).on('error', fail).resume();
  socket.end(Buffer.concat(records), () => { socket.unref(); setTimeout(() => {}, 50); });
}`;

/** An exiting process has no event loop left to connect with, so a short-lived one does it. */
export function sendByCourier(transport: string, options: object, records: readonly Buffer[]): void {
  // serialize() throws for a function such as checkServerIdentity, and without that nothing may be sent.
  runNow(process.execPath, ['--no-warnings', '-e', COURIER], serialize({ transport, options, records }));
}
