import type { FileHandle } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Entry } from '../../entry/entry';
import { isUrl } from '../../node/url';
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

export const PERIODS = ['hour', 'day', 'week', 'month'] as const;
/** A period of the calendar. */
export type Period = (typeof PERIODS)[number];

/** When a log file is moved aside, and what happens to the old ones. */
export interface RotateOptions {
  /** Bytes, or a size such as `'10MB'`. */
  size?: number | string;
  /** By the calendar. A week starts on Monday. */
  every?: Period | Uppercase<Period>;
  /** How many old files stay. Default: all. */
  keep?: number;
  /** Whether old files are gzipped. */
  compress?: boolean;
}

/** The options of the `file` type. */
export interface FileOptions {
  /** A path, an open descriptor or FileHandle, a writable, or a function that gives each report's path. */
  to: string | URL | number | FileHandle | NodeJS.WritableStream | ((entry: Entry) => string);
  /** Empties the file first; on a reload only one that is not logged to yet. Default: append. */
  replace?: boolean;
  /** Default `utf-8`. */
  charset?: string;
  /** Collects reports until the end of the event-loop turn, a fatal report, `flush()` or the exit. */
  buffer?: boolean;
  rotate?: RotateOptions;
  /** The file's mode, such as `0o640` or `'0640'`. */
  permissions?: number | string;
  /** The signal at which to reopen the file, for an external rotator. */
  reopenOn?: NodeJS.Signals;
}

/** A dispatcher of the `file` type. */
export interface FileDispatcher extends Dispatcher {
  /** The file's absolute path; with a `to` function, the one last written. */
  readonly filename: string | undefined;
  /**
   * Moves the file aside and starts a new one. A function gets the path and returns where it goes.
   * Without an argument the old file is named, compressed and kept as by the `rotate` option.
   */
  rotate(to?: string | ((filename: string) => string)): void;
  /** Opens the path anew, after something else has moved the file. */
  reopen(): void;
}

export interface Rotation {
  readonly size?: number;
  readonly every?: Period;
  readonly keep?: number;
  readonly compress?: boolean;
}

export type Destination = string | number | FileHandle | Writable | ((entry: Entry) => unknown);

const url = lazy((): typeof import('node:url') => require('node:url'));

/** It has `write` and `on` too, but is no stream. Node does not export its class. */
export function isFileHandle(value: unknown): value is FileHandle {
  const handle = value as Partial<FileHandle> | undefined;
  return typeof handle?.fd === 'number' && typeof handle.appendFile === 'function';
}

export const to: Check<Destination> = (value, where) => {
  if (typeof value === 'number') return integer(0)(value, where);
  if ((typeof value === 'string' && value !== '') || typeof value === 'function') return value as Destination;
  if (isUrl(value)) return url().fileURLToPath(value.href);
  if (isFileHandle(value)) return value;
  const stream = value as Partial<Writable> | undefined;
  if (typeof stream?.write === 'function' && typeof stream.on === 'function') return stream as Writable;
  return refuse(where, value, 'a path, a descriptor, a FileHandle, a writable or a function');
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
