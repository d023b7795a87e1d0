// A logger's own destination, and the lines that it gets: byte for byte those of pino.
import { hub } from '../dispatch/hub';
import { avoiding } from '../format/fields';
import { needStackRoom } from '../support/stack-room';
import { trouble } from '../support/trouble';
import { type Piece, utf8 } from '../value/bytes';
import { finish, giveBack, type JsonWriter, takeWriter, toJson } from '../value/json';
import { Secrets } from '../value/secrets';
import { hasMethods, isObject, NO_VALUES, type Values } from '../value/values';
import type { Rename } from '../value/walk';
import { cutCycles } from './cycles';
import type { Levels } from './levels';

/** What is hidden in a line whose logger has no `redact`. */
const CREDENTIALS = new Secrets([], [], { likeStringify: true });

/** A stream that has this is told of each call, in `lastLevel` and its like, before it gets the line. */
export const WANTS_METADATA = Symbol.for('pino.metadata');

/** pino's `symbols.streamSym`. Tests assign a stream to it, which then gets the lines of that logger and its children. */
export const STREAM = Symbol('pino.stream');

/** Anything that takes lines. */
export interface Stream {
  write(line: string): unknown;
  flush?(done: (error?: Error) => void): unknown;
  flushSync?(): unknown;
  end?(): unknown;
  emit?(event: string, ...args: unknown[]): unknown;
  readonly [WANTS_METADATA]?: boolean;
}

export const isStream = (value: unknown): value is Stream => isObject(value) && hasMethods(value, 'write');

/** How lines are laid out. The names are those of pino's options. */
export interface Layout {
  readonly messageKey: string;
  readonly errorKey: string;
  readonly nestedKey?: string;
  readonly crlf?: boolean;
  readonly depthLimit?: number;
  readonly edgeLimit?: number;
  /** Gives the piece of the line that holds the time. Default: milliseconds under `time`. */
  readonly timestamp?: () => string;
  readonly formatLevel?: (label: string, value: number) => object;
  readonly mixin?: (values: Values, level: number, logger: object) => Values;
  readonly mixinMergeStrategy?: (values: Values, mixed: Values) => Values;
  readonly streamWrite?: (line: string) => string;
  /** Takes a line's bytes in place of `stream.write()`, and says whether it did. They are overwritten afterwards. */
  readonly writeBytes?: (line: Uint8Array) => boolean;
}

/** What one line says. `mixed` is only for a stream that wants metadata. */
export interface Line {
  readonly logger: object;
  readonly level: number;
  readonly label: string;
  readonly secrets: Secrets | undefined;
  /** Whether a rule of `secrets` may hide the message as a whole. */
  readonly redactsMessage: boolean;
  readonly bound: Piece | undefined;
  /** The scope's context, less the keys that the bindings or the values have. */
  readonly context: Values;
  /** The values as the caller gave them, with the mixin's, and as the serializers show them. */
  readonly given: Values;
  readonly mixed: Values;
  readonly shown: Values;
  readonly message: unknown;
}

interface Stamp {
  readonly text: string;
  readonly bytes: Piece;
}

/** `text` is kept as it was given. Each member is written after a comma, which the time lacks if it starts the line. */
function stampOf(text: string): Stamp {
  needStackRoom();
  return { text, bytes: utf8(/^\s*"/.test(text) ? `,${text}` : text) };
}

/** The time changes less often than a line is written, so it is encoded only then. */
function clockOf(timestamp: Layout['timestamp']): () => Stamp {
  let stamp = stampOf('');
  let last = NaN;
  return () => {
    if (timestamp === undefined) {
      const now = Date.now();
      if (now !== last) stamp = stampOf(`,"time":${now}`);
      last = now;
    } else {
      const text = timestamp();
      if (text !== stamp.text) stamp = stampOf(text);
    }
    return stamp;
  };
}

function writerFor(secrets: Secrets | undefined, root: 'values' | 'context'): JsonWriter {
  return takeWriter(secrets ?? CREDENTIALS, undefined, root);
}

/** A value as pino writes it. */
export function stringify(value: unknown, secrets: Secrets | undefined): string {
  return toJson(value, undefined, secrets ?? CREDENTIALS);
}

/** The text of what has been encoded, such as a logger's bindings. */
export function decoded(bound: Piece | undefined): string {
  const writer = writerFor(undefined, 'context');
  if (bound) writer.out.add(bound);
  return finish(writer);
}

export class Output {
  readonly #stream: Stream;
  readonly layout: Layout;
  readonly #clock: () => Stamp;
  readonly #end: Piece;
  readonly #messageKey: Piece;
  readonly #nestedKey: Piece | undefined;
  /** The first members of a line, by its level. */
  readonly #starts = new Map<number, Piece>();
  /** The keys that say when, where and at which level a line was written. No caller's key may pose as one. */
  readonly #ownKeys: readonly string[];
  readonly #rename: Rename;

  /** `base` is what every line says of its process. */
  constructor(stream: Stream, layout: Layout, base: Values, { values }: Levels) {
    const [anyLevel] = Object.entries(values);
    const keyOf = (name: string): Piece => utf8(`,${JSON.stringify(name)}:`);
    this.#stream = stream;
    this.layout = layout;
    this.#clock = clockOf(layout.timestamp);
    this.#end = utf8(layout.crlf ? '\r\n' : '\n');
    this.#messageKey = keyOf(layout.messageKey);
    this.#nestedKey = layout.nestedKey ? keyOf(layout.nestedKey) : undefined;
    this.#ownKeys = [
      ...Object.keys(anyLevel ? this.#levelFields(...anyLevel) : {}),
      ...Array.from(this.#clock().text.matchAll(/^,? *"([^"]*)"/g), (match) => match[1] as string),
      ...['pid', 'hostname'].filter((key) => base[key] !== undefined),
    ];
    this.#rename = avoiding(this.#ownKeys);
  }

  /** The earlier bindings followed by these, encoded as they are now. Those of `base` keep their names. */
  bind(earlier: Piece | undefined, bindings: Values, secrets: Secrets | undefined): Piece {
    const writer = writerFor(secrets, 'context');
    if (earlier) writer.out.add(earlier);
    this.#members(writer, bindings, earlier && this.#renameFor(bindings));
    const bound = writer.out.since(0);
    giveBack(writer);
    return bound;
  }

  /** Where the lines of this logger go. */
  streamOf(logger: object): Stream {
    return (logger as { readonly [STREAM]?: Stream })[STREAM] ?? this.#stream;
  }

  write(line: Line): void {
    const { writeBytes, streamWrite } = this.layout;
    const stamp = this.#clock();
    const writer = this.#encode(line, stamp);
    const isUntouched = streamWrite === undefined && this.streamOf(line.logger) === this.#stream;
    if (isUntouched && writeBytes?.(writer.out.view())) giveBack(writer);
    else this.#hand(finish(writer), line, stamp);
  }

  /** Makes the line now, and returns what writes it, once. */
  hold(line: Line): () => void {
    const stamp = this.#clock();
    let text = finish(this.#encode(line, stamp));
    return () => {
      const held = text;
      text = '';
      if (held) this.#hand(held, line, stamp);
    };
  }

  #hand(text: string, { level, message, mixed, logger }: Line, stamp: Stamp): void {
    const { layout } = this;
    const stream = this.streamOf(logger);
    // So that `capture()` lets the line pass, if it goes to the console.
    hub.writing++;
    try {
      if (stream[WANTS_METADATA]) {
        const lastTime = stamp.text.slice(stamp.text.indexOf(':') + 1);
        Object.assign(stream, {
          lastLevel: level,
          lastMsg: message,
          lastObj: mixed,
          lastTime,
          lastLogger: logger,
        });
      }
      stream.write(layout.streamWrite ? layout.streamWrite(text) : text);
    } catch (error) {
      trouble("writing to a logger's destination", error);
    } finally {
      hub.writing--;
    }
  }

  #encode(line: Line, stamp: Stamp): JsonWriter {
    const start = this.#startOf(line);
    const writer = writerFor(line.secrets, 'values');
    const { out } = writer;
    out.add(start);
    out.add(stamp.bytes);
    if (line.bound) out.add(line.bound);
    if (line.context !== NO_VALUES) writer.members(line.context, undefined, this.#rename);
    if (line.shown !== NO_VALUES) this.#values(writer, line);
    if (line.message !== undefined) this.#message(writer, line);
    writer.close(0, false);
    out.add(this.#end);
    return writer;
  }

  #values(writer: JsonWriter, { given, shown }: Line): void {
    if (this.#nestedKey === undefined) return this.#members(writer, shown, this.#renameFor(given));
    const { out } = writer;
    const before = out.length;
    out.add(this.#nestedKey);
    const first = writer.open();
    this.#members(writer, shown, undefined);
    if (out.length === first) out.length = before;
    else writer.close(first, false);
  }

  #members(writer: JsonWriter, values: Values, rename: Rename | undefined): void {
    const { out, cycles } = writer;
    const start = out.length;
    writer.members(values, undefined, rename);
    if (writer.cycles === cycles) return;
    const { depthLimit = 5, edgeLimit = 100 } = this.layout;
    const members = decoded(out.since(start));
    out.length = start;
    out.add(utf8(cutCycles(members, { depthLimit, edgeLimit })));
  }

  #message(writer: JsonWriter, { message, redactsMessage }: Line): void {
    if (redactsMessage || typeof message !== 'string')
      return writer.members({ [this.layout.messageKey]: message });
    writer.out.add(this.#messageKey);
    writer.value(message);
  }

  #renameFor(given: Values): Rename | undefined {
    for (const key of this.#ownKeys) if (Object.hasOwn(given, key)) return this.#rename;
    return undefined;
  }

  #levelFields(label: string, level: number): object {
    return this.layout.formatLevel?.(label, level) ?? { level };
  }

  #startOf({ label, level }: Line): Piece {
    let start = this.#starts.get(level);
    if (start === undefined) {
      start = this.bind(undefined, this.#levelFields(label, level) as Values, undefined);
      this.#starts.set(level, start);
    }
    return start;
  }
}
