import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { runNow } from './courier';
import type { Link, LinkEvents, Transport } from './link';
import type { RecordStyle } from './record';

// Node cannot open a Unix datagram socket, so util-linux `logger` does. With --stderr it echoes each record
// that it has sent, which is our receipt. It must not die of that echo once we have exited, hence the trap.
const LOGGER = 'trap "" PIPE INT; exec logger --stderr "$@"';

function localLink(args: readonly string[], events: LinkEvents): Link {
  const child = spawn('/bin/sh', ['-c', LOGGER, 'logger', ...args], { stdio: ['pipe', 'ignore', 'pipe'] });
  child.on('error', (error) => events.down(error)).unref();
  // Out of descriptors, spawn() gives no pipes, and says so in the event above.
  const [input, echo] = [child.stdin, child.stderr] as (Socket | undefined)[];
  let unconfirmed = 0;
  let rest = '';

  input?.unref().on('error', () => undefined); // the reason comes on stderr
  echo?.setEncoding('latin1').on('data', (chunk: string) => {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    const complaint = lines.findIndex((line) => !line.startsWith('<'));
    const count = complaint < 0 ? lines.length : complaint;
    unconfirmed -= count;
    events.sent(count);
    if (complaint >= 0) events.down(new Error(lines[complaint]));
  });
  echo?.on('close', () => events.down(new Error('logger has ended')));

  return {
    get isReady() {
      return input?.writable === true && input.writableLength === 0;
    },
    get safe() {
      return input?.writable ? unconfirmed - Number(input.writableLength > 0) : 0;
    },
    send(record) {
      unconfirmed++;
      input?.write(record, () => events.ready());
    },
    hold: (keepsAlive) => void (keepsAlive ? echo?.ref() : echo?.unref()),
    close() {
      // What it has not confirmed goes to the next connection, so it must not send that too.
      child.kill();
      input?.destroy();
      echo?.destroy();
    },
  };
}

export function localTransport(path: string, { identity, hasPid, rfc, maxSize }: RecordStyle): Transport {
  const args = [
    ...[
      '--prio-prefix',
      '--socket-errors=on',
      `--socket=${path}`,
      `--tag=${identity}`,
      `--size=${maxSize + 16}`,
    ],
    ...(hasPid ? [`--id=${process.pid}`] : []),
    ...(rfc === '5424' ? ['--rfc5424=notq'] : []),
  ];
  return {
    connect: (events) => localLink(args, events),
    sendNow: (records) => runNow('logger', args, Buffer.concat(records)),
  };
}
