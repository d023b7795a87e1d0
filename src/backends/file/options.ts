import type { FileHandle } from 'node:fs/promises';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Entry } from '../../entry/entry';
import { isUrlObject } from '../../node/url';
import {
  type Check,
  checkOptions,
  flag,
  integer,
  oneOf,
  quantity,
  refuse,
  signal,
} from '../../support/check';
import { lazy } from '../../support/lazy';
import { checkCharset } from '../io/charset';
import type { Writer } from '../io/stream';

export const PERIODS = ['hour', 'day', 'week', 'month'] as const;
/** A period of the calendar. */
export type Period = (typeof PERIODS)[number];

/** When a log file is moved aside, and what happens to the old ones. */
export interface RotateOptions {
  /**
   * The most that a file may hold: bytes, or a size such as `'10MB'`, in steps of 1,024. A larger report gets a file
   * to itself. With several writers, a file can pass the size by what the others wrote in a millisecond.
   * Default: no limit.
   */
  size?: number | string;
  /**
   * Starts a new file with each period of the calendar, in local time unless `utc` is set. A week starts on Monday.
   * After a restart, a file belongs to the period of its last change. A clock that jumps to another period starts a
   * new file, unless it goes back by less than a minute. Default: never.
   */
  every?: Period | Uppercase<Period>;
  /** How many old files stay. Only files with the names that rotation gives are deleted. Default: all stay. */
  keep?: number;
  /**
   * Gzips each old file once nothing has changed it for a second. Another process that is frozen for longer than
   * that, just as it is about to write, loses that one write. Default `false`.
   */
  compress?: boolean;
}

/** The options of the `file` type. */
export interface FileOptions {
  /**
   * Where the lines go: a path, an open descriptor or FileHandle, a stream or any other object with `write()`, or a
   * function that returns each report's path. Missing folders are made. What you opened yourself is never closed.
   */
  to:
    | string
    | URL
    | number
    | FileHandle
    | NodeJS.WritableStream
    | { write(text: string): unknown }
    | ((entry: Entry) => string);
  /**
   * Empties the file first. When a configuration is reloaded, a file that is already logged to is not emptied again.
   * Default `false`, which appends.
   */
  replace?: boolean;
  /**
   * The encoding, such as `iso-8859-1`. `locale` takes it from `LC_ALL`, `LC_CTYPE` or `LANG`. A character that it
   * lacks is written as `\uXXXX`. Default `utf-8`.
   */
  charset?: string;
  /**
   * Collects reports, and writes them together at the end of the event-loop turn, at `flush()`, at the exit, and at a
   * report that is fatal or has a fatal reason (so also at `logger.error()`). Default `false`.
   */
  buffer?: boolean;
  /** Moves the file aside when it is large or old. Default: never. */
  rotate?: RotateOptions;
  /** The file's mode, such as `0o640` or `'0640'`, whatever the umask. Default: as the umask says. */
  permissions?: number | string;
  /** The signal at which to reopen the file, such as `SIGHUP` for logrotate. Default: none. */
  reopenOn?: NodeJS.Signals;
}

/** A dispatcher of the `file` type. */
export interface FileDispatcher extends Dispatcher {
  /** The file's absolute path; with a `to` function, the one last written. */
  readonly filename: string | undefined;
  /**
   * Moves the file aside and starts a new one. A function gets the path and returns where it goes.
   * Without an argument the old file is named, compressed and kept as by the `rotate` option.
   *
   * @example
   * ```ts
   * const log = dispatchers.open('log', { type: 'file', to: 'app.log' });
   * log.rotate((filename) => `${filename}.before-import`);
   * ```
   */
  rotate(to?: string | ((filename: string) => string)): void;
  /**
   * Opens the path anew, after something else has moved the file.
   *
   * @example
   * ```ts
   * const log = dispatchers.open('log', { type: 'file', to: 'app.log' });
   * process.on('SIGHUP', () => log.reopen());
   * ```
   */
  reopen(): void;
}

export interface Rotation {
  readonly size?: number;
  readonly every?: Period;
  readonly keep?: number;
  readonly compress?: boolean;
}

export type Destination = string | number | FileHandle | Writer | ((entry: Entry) => unknown);

const url = lazy((): typeof import('node:url') => require('node:url'));

/** It has `write` and `on` too, but is no stream. Node does not export its class. */
export function isFileHandle(value: unknown): value is FileHandle {
  const handle = value as Partial<FileHandle> | undefined;
  return typeof handle?.fd === 'number' && typeof handle.appendFile === 'function';
}

export const to: Check<Destination> = (value, where) => {
  if (typeof value === 'number') return integer(0)(value, where);
  if ((typeof value === 'string' && value !== '') || typeof value === 'function') return value as Destination;
  if (isUrlObject(value)) return url().fileURLToPath(value.href);
  if (isFileHandle(value)) return value;
  // A Buffer has write() too, but is meant as a path, and each line would overwrite the one before.
  const isWriter = typeof (value as Partial<Writer> | undefined)?.write === 'function';
  if (isWriter && !Buffer.isBuffer(value)) return value as Writer;
  return refuse(where, value, 'a path, a descriptor, a FileHandle, an object with write() or a function');
};

const permissions: Check<number> = (value, where) => {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= 0o777) return value;
  // 640 can only mean octal, since no mode is that large; "420" could mean either, so it is refused.
  const digits = /^(?:0o?([0-7]{3})|([67][0-7]{2}))$/.exec(
    typeof value === 'object' ? '' : String(value).trim(),
  );
  return digits
    ? parseInt(digits[1] ?? (digits[2] as string), 8)
    : refuse(where, value, 'an octal mode such as "0640"');
};

const KIBI = 1024;
const size = quantity(
  {
    b: 1,
    k: KIBI,
    kb: KIBI,
    kib: KIBI,
    m: KIBI ** 2,
    mb: KIBI ** 2,
    mib: KIBI ** 2,
    g: KIBI ** 3,
    gb: KIBI ** 3,
    gib: KIBI ** 3,
  },
  'bytes, or a size such as "10MB"',
);

const rotate: Check<Rotation> = (value, where) =>
  checkOptions(value, { size, every: oneOf(PERIODS), keep: integer(0), compress: flag }, where);

export const FILE_OPTIONS = {
  to,
  replace: flag,
  charset: checkCharset,
  buffer: flag,
  rotate,
  permissions,
  reopenOn: signal,
};
