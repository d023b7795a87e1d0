import fs = require('node:fs');
import path = require('node:path');
import type { Writable } from 'node:stream';
import type { Backend, BackendType, BackendHost } from '../../dispatch/backend';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Entry } from '../../entry/entry';
import { FATAL } from '../../entry/reasons';
import { type Checked, refuse, text } from '../../support/check';
import { UTF8 } from '../io/charset';
import { DescriptorSink } from '../io/descriptor';
import type { Sink } from '../io/sink';
import { StandardSink } from '../io/standard';
import { StreamSink } from '../io/stream';
import { Batch } from './batch';
import { LogFile } from './log-file';
import { FILE_OPTIONS, type FileDispatcher } from './options';
import { OpenFiles } from './paths';

type Options = Checked<typeof FILE_OPTIONS>;

/** In characters. Larger batches measured no faster: they outlive the young generation of the heap. */
const BATCH = 16_384;

function batchOf<S extends Sink>(sink: S, { buffer, charset = UTF8, rotate }: Options): Batch<S> {
  // A batch is never split over two files, so it has to be well within a file's size.
  return new Batch(sink, charset, buffer ? Math.min(BATCH, Math.floor((rotate?.size ?? Infinity) / 4)) : 0);
}

function isUrgent(entry: Entry): boolean {
  return entry.isFatal || (entry.bit & FATAL) !== 0;
}

function opened<T>(where: string, what: string, open: () => T): T {
  try {
    return open();
  } catch (cause) {
    const { code, errno, syscall, message } = cause as NodeJS.ErrnoException;
    throw Object.assign(new Error(`${where}: cannot open ${what}: ${message}`, { cause }), {
      code,
      errno,
      syscall,
    });
  }
}

function streamBackend(to: number | Writable, options: Options, host: BackendHost, where: string): Backend {
  for (const name of ['replace', 'rotate', 'permissions', 'reopenOn'] as const) {
    if (options[name]) refuse(`${where}.${name}`, options[name], 'it only when `to` is a path or a function');
  }
  const fd =
    typeof to === 'number'
      ? to
      : (to as { _isStdio?: boolean; fd?: number })._isStdio && (to as { fd?: number }).fd;
  if (typeof fd === 'number') opened(where, `descriptor ${fd}`, () => fs.fstatSync(fd));
  let sink: Sink;
  if (typeof to === 'number') sink = new DescriptorSink(to, host);
  else sink = fd === 1 || fd === 2 ? new StandardSink(fd, host) : new StreamSink(to, host);
  const batch = batchOf(sink, options);
  const needsPath = (): never => refuse(`${where}.to`, to, 'a path to rotate or reopen');
  host.declare({
    confirms: true,
    reads: sink instanceof StreamSink ? undefined : 'line',
    members: { filename: undefined, rotate: needsPath, reopen: needsPath },
    exit: () => void batch.flush(),
  });
  return {
    write: (entry, line) => batch.add(line, isUrgent(entry)),
    flush: () => batch.flush(),
    close: () => batch.close(),
  };
}

function pathBackend(
  to: string | ((entry: Entry) => unknown),
  options: Options,
  host: BackendHost,
  where: string,
): Backend {
  const { permissions, rotate: rotation, replace = false, reopenOn, charset = UTF8 } = options;
  const settings = { permissions, rotation, hasLines: !host.hasOwnFormat && charset('\n').length === 1 };
  const open = (file: string): Batch<LogFile> =>
    batchOf(
      opened(where, file, () => new LogFile(file, settings, host)),
      options,
    );
  const single = typeof to === 'string' ? open(path.resolve(to)) : undefined;
  const many = new OpenFiles(open, replace, host);
  let isClosed = false;

  const all = (): Batch<LogFile>[] => (single ? [single] : many.all);
  const eachFile = (work: (file: LogFile) => void): void => {
    if (isClosed) throw new Error(`${where} is closed`);
    for (const batch of all()) {
      batch.drain();
      work(batch.sink);
    }
  };
  const members: Omit<FileDispatcher, keyof Dispatcher> = {
    get filename() {
      return (single ?? many.latest)?.sink.path;
    },
    reopen: () => eachFile((file) => file.reopen()),
    rotate: (target) =>
      eachFile((file) => {
        const name =
          typeof target === 'function' ? text(target(file.path), 'the result for rotate()') : target;
        file.rotate(name === undefined ? undefined : path.resolve(name));
      }),
  };
  const onSignal = (): void => {
    try {
      members.reopen();
    } catch (error) {
      host.fail(error);
    }
  };

  const flush = (): void => {
    for (const batch of all()) void batch.flush();
  };

  host.declare({
    confirms: true,
    reads: single ? 'line' : undefined,
    members,
    exit: flush,
    start() {
      single?.sink.start(replace);
      if (reopenOn) process.on(reopenOn, onSignal);
    },
  });
  return {
    write(entry, line) {
      const batch = single ?? many.at(text((to as (entry: Entry) => unknown)(entry), 'the result of `to`'));
      batch.add(line, isUrgent(entry));
      if (!single && isUrgent(entry)) for (const other of many.all) other.drain();
    },
    flush,
    close() {
      isClosed = true;
      if (reopenOn) process.off(reopenOn, onSignal);
      const work = all().flatMap((batch) => batch.close() ?? []);
      return work.length > 0 || !single ? Promise.all([...work, many.closed]) : undefined;
    },
  };
}

export const fileType: BackendType<typeof FILE_OPTIONS> = {
  options: FILE_OPTIONS,
  defaults: { time: true },
  factory(options, _, host) {
    const { where } = host;
    const to = FILE_OPTIONS.to(options.to, `${where}.to`);
    return typeof to === 'string' || typeof to === 'function'
      ? pathBackend(to, options, host, where)
      : streamBackend(to, options, host, where);
  },
};
