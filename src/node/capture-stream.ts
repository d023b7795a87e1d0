import { StringDecoder } from 'node:string_decoder';
import { heldBack } from '../dispatch/held-back';
import type { Reason } from '../entry/reasons';
import { atExit, atIdle, isExiting } from '../support/exit';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import { headOf } from '../value/values';
import { isOwnOutput, literal, reportCaptured, type Undo } from './capture-hook';

/** How long the start of a line waits for more: a prompt has to be seen, and a signal gives no notice. */
const PAUSE_MS = 1_000;
/** A longer line is reported in pieces, which leaves its text room to grow by escaping. */
const LONGEST_LINE = LIMITS.text / 8;

/** Cuts bytes into lines of text, wherever the writes end. */
class Lines {
  readonly #decoder = new StringDecoder();
  readonly #onLine: (line: string) => void;
  #rest = '';
  #cancelPause: (() => void) | undefined;

  constructor(onLine: (line: string) => void) {
    this.#onLine = onLine;
  }

  add(bytes: Uint8Array): void {
    this.#cancelPause?.();
    const lines = this.#decoder.write(bytes).split('\n');
    lines[0] = this.#rest + lines[0];
    this.#rest = lines.pop() as string;
    for (const line of lines) this.#send(line.endsWith('\r') ? line.slice(0, -1) : line);
    if (isExiting() || this.#rest.length >= LONGEST_LINE) this.flush();
    else if (this.#rest) this.#cancelPause = platform.after(PAUSE_MS, () => this.flush());
  }

  /** Gives up waiting for the end of the line. */
  flush(): void {
    const rest = this.#rest;
    this.#rest = '';
    if (rest) this.#send(rest);
  }

  /** Gives up waiting for the end of a character too. */
  end(): void {
    this.#cancelPause?.();
    this.#rest += this.#decoder.end();
    this.flush();
  }

  #send(line: string): void {
    let rest = line;
    do {
      const piece = headOf(rest, LONGEST_LINE);
      rest = rest.slice(piece.length);
      this.#onLine(piece);
    } while (rest);
  }
}

type Write = (chunk: unknown, encoding?: unknown, callback?: unknown) => boolean;

/** `undefined` for what a stream refuses, which is left to the stream's own error. */
function bytesOf(chunk: unknown, encoding: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (typeof chunk !== 'string') return undefined;
  const name = typeof encoding === 'string' && encoding ? encoding : 'utf8';
  return Buffer.isEncoding(name) ? Buffer.from(chunk, name) : undefined;
}

/**
 * Puts `write` between the stream and its class. As an own member it would look like a test's spy, for
 * which the console back-end leaves its direct way to the descriptor, the one that loses nothing at exit.
 */
function replaceWrite(stream: { write: Write }, write: Write): Undo {
  const original = stream.write;
  if (Object.hasOwn(stream, 'write')) {
    stream.write = write;
  } else {
    const members = { write: { value: write, writable: true, configurable: true } };
    Object.setPrototypeOf(stream, Object.create(Object.getPrototypeOf(stream), members));
  }
  return () => {
    const parent = Object.getPrototypeOf(stream) as { write: Write };
    if (Object.hasOwn(parent, 'write') && parent.write === write)
      Object.setPrototypeOf(stream, Object.getPrototypeOf(parent));
    // It is also an own member after someone else's patch has put back what it found.
    if (stream.write === write) stream.write = original;
  };
}

/** Reports each line that is written to the stream, in place of writing it. */
export function captureStream(name: 'stdout' | 'stderr', reason: Reason): Undo {
  const stream = process[name];
  const original = stream.write as Write;
  const lines = new Lines((line) => reportCaptured(reason, name, () => literal(line)));
  let isOn = true;

  const restore = replaceWrite(stream as { write: Write }, (chunk, encoding, callback) => {
    const bytes = isOn && !isOwnOutput() ? bytesOf(chunk, encoding) : undefined;
    if (!bytes) return original.call(stream, chunk, encoding, callback);
    lines.add(bytes);
    const done = typeof encoding === 'function' ? encoding : callback;
    if (typeof done === 'function') process.nextTick(done, null);
    return true;
  });

  const flush = (): void => lines.flush();
  const end = (): void => lines.end();
  heldBack.add(flush);
  // At 'exit' it is too late for a back-end that needs the event loop.
  const cancelIdle = atIdle(end);
  const cancelExit = atExit(end);
  return () => {
    isOn = false;
    restore();
    heldBack.delete(flush);
    cancelIdle();
    cancelExit();
    end();
  };
}
