import type { BackendHost } from '../../dispatch/backend';
import { DescriptorSink } from '../io/descriptor';
import type { Sink } from '../io/sink';
import { descriptorSink } from '../io/standard';
import { statsAt } from '../io/stats';
import { specialTarget } from '../io/targets';
import { descriptorAt, followLinks } from './links';
import type { PathSink } from './log-file';

function sinkAt(file: string, host: BackendHost): Sink | undefined {
  // A look at a named pipe of Windows would use up a connection to it.
  if (file.startsWith('\\\\.\\')) return new DescriptorSink(specialTarget(file, undefined), host);
  const descriptor = descriptorAt(followLinks(file));
  // A socket cannot be opened by its path, and a file that is opened anew has a position of its own.
  if (descriptor?.isOwn) return descriptorSink(descriptor.fd, host);
  const stats = statsAt(file);
  if (!descriptor && (!stats || stats.isFile())) return undefined;
  return new DescriptorSink(specialTarget(file, stats), host);
}

/** Opens a path that leads to a descriptor, a FIFO or a device. That is only written: never emptied or moved. */
export function openSpecial(file: string, host: BackendHost): PathSink | undefined {
  const sink = sinkAt(file, host);
  if (!sink) return undefined;
  return {
    path: file,
    start: () => undefined,
    reopen: () => undefined,
    rotate() {
      throw new Error(`cannot rotate ${file}: it is not a regular file`);
    },
    write: (data, records) => sink.write(data, records),
    flush: () => sink.flush(),
    exit: () => sink.exit(),
    close: () => sink.close(),
  };
}
