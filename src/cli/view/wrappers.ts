// Takes a program's lines out of what container runtimes and the journal put around them.
import type { Values } from '../../value/values';
import { MOST_CHARACTERS } from './lines';
import { parseObject, stringOrNone } from './stored';

/** One line as a program wrote it. */
export interface Unwrapped {
  readonly text: string;
  /** Names the pod, container or service, to stand before the line: `[pod/shop-1/app] `. Mostly it is empty. */
  readonly origin: string;
  /** When the wrapper got the line, if it says so. */
  readonly time?: string;
}

/** Runtimes cut a long line into pieces, and the pieces of different streams may alternate. */
interface Piece extends Unwrapped {
  readonly stream: string;
  readonly isLast: boolean;
}

const TIME = /\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:?\d\d)/.source;
const COLOR = /(?:\x1b\[[\d;]*m)*/.source;
/** The files of containerd and CRI-O. The tag is P for a part of a line, and F for its end. */
const CRI = new RegExp(`^(${TIME}) (stdout|stderr) ([PF])(?::\\S*)?(?: |$)`);
const ORIGINS = [
  /^(\[[\w.-]+\/[\w./-]+\]) /, // kubectl logs --prefix
  new RegExp(`^${COLOR}([\\w.@-]{1,200} +\\|)${COLOR} ${COLOR}`), // docker compose logs
];
/** What `--timestamps` adds, for docker and kubectl alike. */
const TIMESTAMP = new RegExp(`^(${TIME}) `);
const MOST_STREAMS = 100;

/** Docker's json-file. A line's last piece has its line end. */
function dockerPiece({ log, stream, time }: Values): Piece | undefined {
  if (typeof log !== 'string' || typeof stream !== 'string') return undefined;
  return {
    text: log.replace(/\r?\n$/, ''),
    origin: '',
    time: stringOrNone(time),
    stream,
    isLast: log.endsWith('\n'),
  };
}

/** `journalctl -o json`. It writes a text with control characters as a list of bytes. */
function journalPiece(entry: Values): Piece | undefined {
  const { MESSAGE: message, __REALTIME_TIMESTAMP: microseconds } = entry;
  const isBytes = Array.isArray(message) && message.every((byte) => typeof byte === 'number');
  const text = isBytes ? Buffer.from(message).toString() : stringOrNone(message);
  if (text === undefined) return undefined;
  const name = stringOrNone(entry.CONTAINER_NAME ?? entry.SYSLOG_IDENTIFIER);
  return {
    text,
    origin: name === undefined ? '' : `${name}: `,
    time: new Date(Number(stringOrNone(microseconds)) / 1000).toJSON() ?? undefined,
    stream: JSON.stringify([entry._STREAM_ID, entry.CONTAINER_ID, entry.PRIORITY]),
    isLast: entry._LINE_BREAK !== 'line-max' && entry.CONTAINER_PARTIAL_MESSAGE !== 'true',
  };
}

function pieceOf(line: string): Piece | undefined {
  const [start, time, stream = '', tag] = CRI.exec(line) ?? [];
  if (start) return { text: line.slice(start.length), origin: '', time, stream, isLast: tag === 'F' };
  // The test spares most lines a second parse.
  const object = /"(log|MESSAGE)"\s*:/.test(line) ? parseObject(line) : undefined;
  if (!object || 'level' in object || 'reason' in object) return undefined;
  return dockerPiece(object) ?? journalPiece(object);
}

/** Takes off what `kubectl logs` and `docker compose logs` put in front of a line. */
function withoutPrefix(line: Unwrapped): Unwrapped {
  const [prefix = '', name] = ORIGINS.map((pattern) => pattern.exec(line.text)).find(Boolean) ?? [];
  const rest = line.text.slice(prefix.length);
  const [stamp = '', time = line.time] = TIMESTAMP.exec(rest) ?? [];
  return { text: rest.slice(stamp.length), origin: name ? `${line.origin}${name} ` : line.origin, time };
}

/** For the lines of one file, in order. */
export class Unwrapper {
  /** The start of each stream's unfinished line. */
  readonly #started = new Map<string, Unwrapped>();

  /** The lines that are complete with this one. */
  add(line: string): Unwrapped[] {
    const piece = pieceOf(line);
    if (!piece) return [withoutPrefix({ text: line, origin: '' })];
    const start = this.#started.get(piece.stream);
    const joined = start ? { ...start, text: start.text + piece.text } : piece;
    if (piece.isLast || joined.text.length > MOST_CHARACTERS) {
      this.#started.delete(piece.stream);
      return [withoutPrefix(joined)];
    }
    this.#started.set(piece.stream, joined);
    return this.#started.size > MOST_STREAMS ? this.end() : [];
  }

  /** The lines whose end has not come. */
  end(): Unwrapped[] {
    const lines = [...this.#started.values()];
    this.#started.clear();
    return lines.map(withoutPrefix);
  }
}
