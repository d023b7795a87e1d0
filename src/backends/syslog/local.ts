// Node cannot open a Unix datagram socket, so util-linux `logger` does.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { pause } from '../../node/pause';
import { LIMITS } from '../../support/limits';
import { failure, type Link, type LinkEvents, readNow, type Receipts, type Transport } from './link';
import type { RecordStyle } from './record';

/**
 * What a terminal or a service manager sends to all processes of a service. `logger` ignores these, since the
 * program still has to log its shutdown. It ends when its input does.
 */
const GROUP_SIGNALS = ['INT', 'TERM', 'HUP', 'QUIT', 'USR1', 'USR2'];
// With --stderr `logger` echoes each record, which is our receipt. When we are killed, that echo must not end it with
// SIGPIPE before it has sent the rest. What the shell says by itself goes elsewhere, and is not read.
const SCRIPT = `trap "" PIPE ${GROUP_SIGNALS.join(' ')}; exec logger --stderr "$@" 2>&1`;
/** Before 2.38 the header counts towards --size, and a longer record is split. */
const HEADER_ROOM = 512;
const CAP_SYS_ADMIN = 1n << 21n;

const surroundings = (): { cwd: string; env: NodeJS.ProcessEnv } => ({
  cwd: '/',
  env: { ...process.env, LC_ALL: 'C' },
});

/** Reads what `logger` prints: each record that it is done with, after a complaint if the socket refused it. */
class Echo {
  readonly #receipts: Receipts;
  #rest = '';
  #complaint = '';

  constructor(receipts: Receipts) {
    this.#receipts = receipts;
  }

  /** Why it has ended. */
  get failure(): Error {
    const advice = /not found|option/.test(this.#complaint)
      ? '; the local transport needs the logger of util-linux'
      : '';
    return failure('logger', (this.#complaint || 'logger has ended') + advice);
  }

  /** Returns how many records that accounted for. */
  read(bytes: Buffer): number {
    const lines = (this.#rest + bytes.toString('latin1')).split('\n');
    this.#rest = lines.pop() ?? '';
    let count = 0;
    for (const line of lines) {
      if (!line.startsWith('<')) {
        // What follows its own word is the usage.
        if (!this.#complaint.startsWith('logger:')) this.#complaint = line;
        continue;
      }
      const complaint = this.#complaint;
      this.#complaint = '';
      count++;
      if (complaint.includes('send message failed')) this.#receipts.lost(1, failure('refused', complaint));
      else this.#receipts.sent(1);
    }
    return count;
  }
}

class LocalLink implements Link {
  readonly #events: LinkEvents;
  readonly #echo: Echo;
  readonly #child: ChildProcess;
  // Out of descriptors, spawn() gives no pipes, and says so in an event.
  readonly #input: Socket | undefined;
  readonly #output: Socket | undefined;
  #unconfirmed = 0;

  constructor(args: readonly string[], events: LinkEvents) {
    this.#events = events;
    this.#echo = new Echo(events);
    this.#child = spawn('/bin/sh', args, { ...surroundings(), stdio: ['pipe', 'pipe', 'ignore'] });
    this.#child.on('error', (error) => this.abort(error)).unref();
    this.#input = (this.#child.stdin as Socket | undefined)?.unref();
    this.#output = (this.#child.stdout as Socket | undefined)?.unref();
    this.#input?.on('error', () => undefined); // the reason comes in the echo
    this.#output?.on('data', (bytes: Buffer) => this.#read(bytes));
    this.#output?.on('error', (error) => this.abort(error));
    this.#child.on('close', (_, signal) => this.#onEnd(signal));
  }

  get isReady(): boolean {
    return this.#input?.writable === true && this.#input.writableLength === 0;
  }

  send(record: Buffer): void {
    this.#unconfirmed++;
    this.#input?.write(record, () => this.#events.ready());
  }

  abort(error: Error): void {
    this.close();
    this.#events.down(error);
  }

  /** What it has not confirmed goes to the next connection, so it must not send that too. */
  close(): void {
    // A child that failed to start has no pid, and Node 20 would then signal our whole process group.
    if (this.#child.pid !== undefined) this.#child.kill('SIGKILL');
    this.#input?.destroy();
    this.#output?.destroy();
  }

  exit(): void {
    const partial = Number((this.#input?.writableLength ?? 0) > 0);
    try {
      for (let waited = 0; this.#output && this.#unconfirmed > partial;) {
        const bytes = readNow(this.#output);
        if (bytes?.length === 0) return;
        if (bytes) this.#read(bytes);
        else if (waited++ < LIMITS.patience) pause(1);
        else throw failure('ETIMEDOUT', 'the server has stopped reading');
      }
    } finally {
      this.close();
    }
  }

  #onEnd(signal: NodeJS.Signals | null): void {
    if (!GROUP_SIGNALS.some((name) => signal === `SIG${name}`)) return this.abort(this.#echo.failure);
    // The signal came before the shell could ignore it, so nothing has been sent and nothing is wrong.
    this.close();
    this.#events.down();
  }

  #read(bytes: Buffer): void {
    const count = this.#echo.read(bytes);
    this.#unconfirmed -= count;
  }
}

/** As root, `logger --id` has the kernel vouch for the pid, which takes a right that containers lack. */
function mayUseId(): boolean {
  if (process.geteuid?.() !== 0) return true;
  try {
    const rights = /^CapEff:\s*(\w+)/m.exec(readFileSync('/proc/self/status', 'latin1'))?.[1];
    return (BigInt(`0x${rights}`) & CAP_SYS_ADMIN) !== 0n;
  } catch {
    return false;
  }
}

function headerArguments({ identity, hasPid, rfc }: RecordStyle): string[] {
  if (rfc === '3164') return [`--tag=${identity}${hasPid ? `[${process.pid}]` : ''}`];
  return ['--rfc5424=notq', `--tag=${identity}`, ...(hasPid && mayUseId() ? [`--id=${process.pid}`] : [])];
}

export function localTransport(path: string, style: RecordStyle): Transport {
  const args = [
    ...['-c', SCRIPT, 'sh', '--prio-prefix', '--skip-empty', '--socket-errors=on', `--socket=${path}`],
    `--size=${style.maxSize + HEADER_ROOM}`,
    ...headerArguments(style),
  ];
  return {
    connect: (events) => new LocalLink(args, events),
    sendNow(records, receipts) {
      const { error, stdout } = spawnSync('/bin/sh', args, {
        ...surroundings(),
        input: Buffer.concat(records),
        maxBuffer: Infinity,
        timeout: LIMITS.patience,
        killSignal: 'SIGKILL',
      });
      const echo = new Echo(receipts);
      if (stdout && echo.read(stdout) === records.length) return;
      throw error && (error as NodeJS.ErrnoException).code !== 'EPIPE' ? error : echo.failure;
    },
  };
}
