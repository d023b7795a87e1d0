// The load for the web case: a fixed number of requests over 32 connections to loopback. It is this bare
// so that the server is the slower side. Prints nanoseconds a request.
import net from 'node:net';

const [port, warmUp, count] = process.argv.slice(2).map(Number);
const REQUEST = Buffer.from('GET /cd/42 HTTP/1.1\r\nHost: localhost\r\nAccept: application/json\r\n\r\n');
let [sent, answered, start] = [0, 0, 0];

setTimeout(() => process.exit(1), 120_000).unref();
// It never sleeps: waking it would be charged to the server's write, and most to the fastest server.
const spin = () => answered < warmUp + count && setImmediate(spin);
spin();
for (let connection = 0; connection < 32; connection++) {
  let text = '';
  const next = () => (sent++ < warmUp + count ? socket.write(REQUEST) : socket.end());
  const callback = (length, buffer) => {
    text += buffer.latin1Slice(0, length);
    if (!text.endsWith('}')) return;
    if (!text.startsWith('HTTP/1.1 200') || !text.includes('{"id":42,')) throw new Error(text);
    text = '';
    if (++answered === warmUp) start = performance.now();
    if (answered === warmUp + count) console.log(((performance.now() - start) * 1e6) / count);
    next();
  };
  const socket = net.connect(
    { host: '127.0.0.1', port, noDelay: true, onread: { buffer: Buffer.alloc(4096), callback } },
    next,
  );
}
