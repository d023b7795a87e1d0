// Descriptors that we did not open, pipes and devices, as targets whose `write` does not block.
import fs = require('node:fs');
import { uptime } from '../../node/timers';
import { attempt } from '../../support/attempt';
import type { Target } from './descriptor';
import { besideConsole, keyOf, standardStream } from './neighbours';
import { codeOf } from './sink';
import { type FileStats, statsAt, statsOf } from './stats';

// Windows has neither of the last two.
const { O_WRONLY, O_APPEND, O_NONBLOCK = 0, O_NOCTTY = 0 } = fs.constants;

/** Appending keeps the lines of several processes whole. Neither the open nor a write waits for a pipe's reader. */
export const APPEND = O_WRONLY | O_APPEND | O_NONBLOCK | O_NOCTTY;

type Access = Pick<Target, 'write' | 'close'>;

function direct(fd: number): Access {
  return { write: (bytes, length) => fs.writeSync(fd, bytes, 0, length) };
}

/**
 * Whether a descriptor blocks is shared with all who inherited it, and starting a child switches it on.
 * Linux can open the pipe anew, which gives us a setting of our own.
 */
function reopened(fd: number): Access | undefined {
  const own = attempt(() => fs.openSync(`/proc/self/fd/${fd}`, APPEND));
  return own === undefined ? undefined : { ...direct(own), close: () => fs.closeSync(own) };
}

/** A socket cannot be opened anew. If it blocks, that is switched off for the time of each write. */
function unblocked(fd: 1 | 2): Access | undefined {
  const handle = standardStream(fd)._handle;
  const info = handle?.setBlocking && attempt(() => fs.openSync(`/proc/self/fdinfo/${fd}`, 'r'));
  if (info === undefined) return undefined;
  const text = Buffer.alloc(64);
  let checkedAt = -Infinity;
  let isBlocking = false;
  return {
    write(bytes, length) {
      // Starting a child takes longer than this.
      if (uptime() - checkedAt > 0.5) {
        checkedAt = uptime();
        const flags = /flags:\s*(\d+)/.exec(text.toString('latin1', 0, fs.readSync(info, text, 0, 64, 0)));
        isBlocking = flags !== null && (parseInt(flags[1] as string, 8) & O_NONBLOCK) === 0;
      }
      if (isBlocking) handle?.setBlocking?.(false);
      try {
        return fs.writeSync(fd, bytes, 0, length);
      } finally {
        if (isBlocking) handle?.setBlocking?.(true);
      }
    },
    close: () => fs.closeSync(info),
  };
}

/** The descriptor stays its owner's to close. */
export function descriptorTarget(fd: number): Target {
  const stats = attempt(() => statsOf(fd));
  const isStandard = fd === 1 || fd === 2;
  if (!stats || !(stats.isFIFO() || stats.isSocket())) {
    // On Windows this may be a pipe all the same.
    return { key: `descriptor ${fd}`, hangUp: isStandard ? 'expected' : undefined, ...direct(fd) };
  }
  const isNamed = attempt(() => fs.readlinkSync(`/proc/self/fd/${fd}`))?.startsWith('/');
  const access = (stats.isFIFO() && reopened(fd)) || (isStandard && unblocked(fd)) || direct(fd);
  const hangUp = isNamed ? 'returns' : isStandard ? 'expected' : undefined;
  return besideConsole({ key: keyOf(stats), hangUp, ...access });
}

/** Once its owner has closed the handle, its number may be another file's. */
export function handleTarget(handle: { readonly fd: number }): Target {
  const target = descriptorTarget(handle.fd);
  return {
    ...target,
    write(bytes, length) {
      if (handle.fd < 0) throw Object.assign(new Error('the FileHandle is closed'), { code: 'EBADF' });
      return target.write(bytes, length);
    },
  };
}

/** A FIFO or device at a path, which is never created. It is opened again when another has taken its place. */
export function specialTarget(file: string, stats: FileStats | undefined): Target {
  const isFifo = stats?.isFIFO() === true;
  let fd: number | undefined;
  const open = (): number => {
    try {
      return fs.openSync(file, APPEND);
    } catch (cause) {
      if (!isFifo || (codeOf(cause) !== 'ENXIO' && codeOf(cause) !== 'ENOENT')) throw cause;
      throw Object.assign(new Error(`${file} has no reader`), { code: 'EPIPE' });
    }
  };
  const close = (): void => {
    if (fd !== undefined) fs.closeSync(fd);
    fd = undefined;
  };
  // While we keep a FIFO open, what its last reader left unread is there for the next.
  const isInPlace = (own: number): boolean =>
    attempt(() => keyOf(statsAt(file) as FileStats) === keyOf(statsOf(own))) === true;
  try {
    fd = open();
  } catch (error) {
    if (codeOf(error) !== 'EPIPE') throw error;
  }
  const target: Target = {
    key: stats && isFifo ? keyOf(stats) : file,
    hangUp: 'returns',
    write(bytes, length) {
      fd ??= open();
      try {
        return fs.writeSync(fd, bytes, 0, length);
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN' && !(isFifo && isInPlace(fd))) close();
        throw error;
      }
    },
    close,
  };
  return isFifo ? besideConsole(target) : target;
}
