import dgram from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import { createInterface } from 'node:readline';
import { later } from './helpers';

export async function listen<S extends net.Server>(server: S, port = 0, host = '127.0.0.1') {
  const sockets = new Set<net.Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  await once(server.listen(port, host), 'listening');
  const stop = () => {
    sockets.forEach((socket) => socket.destroy());
    return new Promise((resolve) => server.close(resolve));
  };
  later(stop);
  port = (server.address() as net.AddressInfo).port;
  return { server, port, stop, sockets, url: `http://${host}:${port}` };
}

export async function freePort() {
  const { port, stop } = await listen(net.createServer());
  await stop();
  return port;
}

/** Keeps the bytes that it is sent. */
export async function tcpSink(port = 0) {
  const got = { text: '' };
  const server = net.createServer((socket) =>
    socket.setEncoding('utf8').on('data', (data) => (got.text += data)),
  );
  return { got, ...(await listen(server, port)) };
}

export async function udpSink() {
  const got: Buffer[] = [];
  const socket = dgram
    .createSocket({ type: 'udp4', recvBufferSize: 1 << 22 })
    .on('message', (data) => got.push(data));
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  later(() => socket.close());
  return { got, port: socket.address().port };
}

/** Enough of SMTP to take a mail. */
export async function smtpSink() {
  const got = { text: '' };
  const server = net.createServer((socket) => {
    let isData = false;
    socket.write('220 ready\r\n');
    createInterface({ input: socket, crlfDelay: Infinity })
      .on('error', () => {})
      .on('line', (line) => {
        got.text += `${line}\n`;
        if (isData && line !== '.') return;
        isData = line === 'DATA';
        socket.write(isData ? '354 go on\r\n' : line === 'QUIT' ? '221 bye\r\n' : '250 ok\r\n');
      });
  });
  return { got, ...(await listen(server)) };
}
