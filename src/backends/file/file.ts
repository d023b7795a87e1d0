import type { FileHandle } from 'node:fs/promises';
import type { Backend, BackendHost, BackendTraits, BackendType } from '../../dispatch/backend';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Entry } from '../../entry/entry';
import { FATAL } from '../../entry/reasons';
import { type Checked, refuse, text } from '../../support/check';
import { UTF8 } from '../io/charset';
import { DescriptorSink } from '../io/descriptor';
import type { Sink } from '../io/sink';
import { descriptorSink, readerOf, StandardSink } from '../io/standard';
import { StreamSink, type Writer } from '../io/stream';
import { handleTarget } from '../io/targets';
import { Batch } from './batch';
import { absolutePath, ownDescriptorAt } from './links';
import { LogFile, type PathSink } from './log-file';
import { FILE_OPTIONS, type FileDispatcher, isFileHandle } from './options';
import { OpenFiles } from './paths';
import { emptying } from './replace';
import { openSpecial } from './special';
import path = require('node:path');

type Options = Checked<typeof FILE_OPTIONS>;

/** In bytes. */
const BATCH = 65_536;

function batchOf<S extends Sink>(sink: S, { buffer, charset = UTF8, rotate }: Options): Batch<S> {
  // A batch is never split over two files, so it has to be well within a file's size.
  return new Batch(sink, charset, buffer ? Math.min(BATCH, Math.floor((rotate?.size ?? Infinity) / 4)) : 0);
}

function isUrgent(entry: Entry): boolean {
  return entry.isFatal || (entry.bit & FATAL) !== 0;
}

function bytesInto(batch: Batch, { charset = UTF8 }: Options): BackendTraits['writeBytes'] {
  return charset === UTF8 ? (entry, line): void => batch.add(line, isUrgent(entry)) : undefined;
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

type Opened = number | FileHandle | Writer;

/** 1 for `process.stdout`, and 2 for `process.stderr`. */
function standardDescriptorOf(to: object): 1 | 2 | undefined {
  const { _isStdio, fd } = to as { _isStdio?: boolean; fd?: number };
  return _isStdio && (fd === 1 || fd === 2) ? fd : undefined;
}

function sinkFor(to: Opened, host: BackendHost): Sink {
  if (typeof to === 'number') return opened(host.where, `descriptor ${to}`, () => descriptorSink(to, host));
  if (isFileHandle(to)) {
    return to.fd < 0
      ? refuse(`${host.where}.to`, to, 'a FileHandle that is open')
      : new DescriptorSink(handleTarget(to), host);
  }
  const fd = standardDescriptorOf(to);
  return fd ? new StandardSink(fd, host) : new StreamSink(to, host);
}

function streamBackend(to: Opened, options: Options, host: BackendHost): Backend {
  const { where } = host;
  for (const name of ['replace', 'rotate', 'permissions', 'reopenOn'] as const) {
    if (options[name]) refuse(`${where}.${name}`, options[name], 'it only when `to` is a path or a function');
  }
  const sink = sinkFor(to, host);
  const batch = batchOf(sink, options);
  const needsPath = (): never => refuse(`${where}.to`, to, 'a path to rotate or reopen');
  host.declare({
    confirms: true,
    reads: sink instanceof StreamSink ? undefined : 'line',
    ...readerOf(typeof to === 'number' ? to : standardDescriptorOf(to)),
    members: { filename: undefined, rotate: needsPath, reopen: needsPath },
    exit: () => batch.exit(),
    writeBytes: bytesInto(batch, options),
  });
  return {
    write: (entry, line) => batch.add(line, isUrgent(entry)),
    flush: () => batch.flush(),
    close: () => batch.close(),
  };
}

function pathBackend(to: string | ((entry: Entry) => unknown), options: Options, host: BackendHost): Backend {
  const { where } = host;
  const { permissions, rotate: rotation, replace = false, reopenOn, charset = UTF8 } = options;
  const settings = { permissions, rotation, hasLines: !host.hasOwnFormat && charset('\n').length === 1 };
  const open = (file: string): Batch<PathSink> =>
    batchOf(
      opened(where, file, () => openSpecial(file, host) ?? new LogFile(file, settings, host)),
      options,
    );
  const single = typeof to === 'string' ? open(absolutePath(to)) : undefined;
  const many = new OpenFiles(open, host);
  let isClosed = false;

  const all = (): Batch<PathSink>[] => (single ? [single] : many.all);
  const eachFile = (work: (file: PathSink) => void): void => {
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

  host.declare({
    confirms: true,
    reads: single ? 'line' : undefined,
    ...readerOf(single && ownDescriptorAt(single.sink.path)),
    writeBytes: single && bytesInto(single, options),
    members,
    exit: () => all().forEach((batch) => batch.exit()),
    start() {
      if (reopenOn) process.on(reopenOn, onSignal);
    },
    commit(isReload) {
      const empties = emptying(replace, isReload);
      if (single) single.sink.start(empties(single.sink.path));
      else many.empties = empties;
    },
  });
  return {
    write(entry, line) {
      const batch = single ?? many.at(text((to as (entry: Entry) => unknown)(entry), 'the result of `to`'));
      batch.add(line, isUrgent(entry));
      if (!single && isUrgent(entry)) for (const other of many.all) other.drain();
    },
    flush() {
      const work = all().flatMap((batch) => batch.flush() ?? []);
      return work.length > 0 ? Promise.all(work) : undefined;
    },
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
    const to = FILE_OPTIONS.to(options.to, `${host.where}.to`);
    return typeof to === 'string' || typeof to === 'function'
      ? pathBackend(to, options, host)
      : streamBackend(to, options, host);
  },
};
