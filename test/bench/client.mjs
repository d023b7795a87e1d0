// The load for the web cases: a fixed number of requests over 32 connections to loopback. It is this bare
// so that the server is the slower side. Prints nanoseconds a request.
import net from 'node:net';
import { timeSlices } from './turns.mjs';

const [port, warmUp, count] = process.argv.slice(2).map(Number);
const REQUEST = Buffer.from('GET /cd/42 HTTP/1.1\r\nHost: localhost\r\nAccept: application/json\r\n\r\n');
let [unsent, unanswered] = [0, 0];

const ask = (socket) => unsent-- > 0 && socket.write(REQUEST);

const sockets = Array.from({ length: 32 }, () => {
  let text = '';
  const callback = (length, buffer) => {
    text += buffer.latin1Slice(0, length);
    if (!text.endsWith('}')) return;
    if (!text.startsWith('HTTP/1.1 200') || !text.includes('{"id":42,')) throw new Error(text);
    text = '';
    unanswered--;
    ask(socket);
  };
  const onread = { buffer: Buffer.alloc(4096), callback };
  const socket = net.connect({ host: '127.0.0.1', port, noDelay: true, onread });
  return socket;
});

function request(from, to) {
  unsent = unanswered = to - from;
  sockets.forEach(ask);
  // It never sleeps: waking it would be charged to the server's write, and most to the fastest server.
  return new Promise(function spin(resolve) {
    if (unanswered > 0) setImmediate(spin, resolve);
    else resolve();
  });
}

setTimeout(() => process.exit(1), 300_000).unref();
await request(0, warmUp);
console.log(await timeSlices(count, request, process.ppid));
for (const socket of sockets) socket.end();
