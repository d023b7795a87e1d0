// Beside messages, a queue holds short notes for whoever reads it.
import { hash } from '../crypto';

export interface Note {
  /** The digest of a batch that went to a session's queue. The note stands for it in the cookie's queue. */
  readonly receipt?: string | undefined;
  /** That session's queue, if the browser will not name the session. */
  readonly queue?: string | undefined;
  /** That session's queue, to be read only if the browser has no session by then, as after a logout. */
  readonly afterLogout?: string | undefined;
  /** The digest of a message in this queue that a page has shown after all. */
  readonly shown?: string | undefined;
}

const NOTE = /^\{"v":1,"(receipt|shown)":"[\w-]+"(,"(queue|afterLogout)":"[\w-]+")?\}$/;

/** What a stored message is known by. */
export function digestOf(stored: string): string {
  return hash(stored).slice(0, 11);
}

export function encodeNote(note: Note): string {
  return JSON.stringify({ v: 1, ...note });
}

/** `undefined` for a message. */
export function decodeNote(stored: string): Note | undefined {
  return NOTE.test(stored) ? (JSON.parse(stored) as Note) : undefined;
}
