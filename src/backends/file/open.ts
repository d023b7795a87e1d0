import fs = require('node:fs');
import path = require('node:path');
import { pause } from '../../node/pause';
import { codeOf } from '../io/sink';
import { type FileStats, statsAt, statsOf } from '../io/stats';
import { APPEND } from '../io/targets';
import { followLinks } from './links';

export function isSameFile(a: fs.Stats | FileStats | undefined, b: fs.Stats | FileStats): boolean {
  return a !== undefined && a.ino === b.ino && a.dev === b.dev;
}

/** Gives a file that we made its mode, and as much of another's owner and group as we may. */
export function makeLike(fd: number, { uid, gid }: fs.Stats, mode: number): void {
  const steps = [
    () => fs.fchmodSync(fd, mode & 0o777),
    () => fs.fchownSync(fd, -1, gid),
    () => fs.fchownSync(fd, uid, -1),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Not ours to give, or a file system that knows no such thing. It was made no wider than that mode.
    }
  }
}

function openOrMake(file: string, mode: number | undefined): { fd: number; isNew: boolean } {
  try {
    if (statsAt(file)) return { fd: fs.openSync(file, APPEND), isNew: false };
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  fs.mkdirSync(path.dirname(followLinks(file)), { recursive: true });
  const isNew = statsAt(file) === undefined;
  return { fd: fs.openSync(file, APPEND | fs.constants.O_CREAT, mode), isNew };
}

/** Makes what is missing, folders included. A file that it makes takes after `previous`. */
export function openLog(
  file: string,
  permissions: number | undefined,
  previous?: fs.Stats,
): { fd: number; stats: FileStats } {
  const like = previous?.isFile() ? previous : undefined;
  const { fd, isNew } = openOrMake(file, permissions ?? (like && like.mode & 0o777));
  if (isNew && like) makeLike(fd, like, permissions ?? like.mode);
  const opened = statsOf(fd);
  // Later looks are by path, and some versions of Node on Windows name the device differently by descriptor.
  const found = statsAt(file);
  return { fd, stats: found?.ino === opened.ino ? found : opened };
}

/** The umask has had its say in open(), so the mode is set again. Another user's file stays as its owner wants it. */
export function setMode(fd: number, stats: FileStats, permissions: number | undefined): void {
  const isOurs = Number(stats.uid) === process.geteuid?.();
  if (permissions !== undefined && stats.isFile() && isOurs) fs.fchmodSync(fd, permissions);
}

/** Whether a crash has left the last line unfinished, so that the next would be glued to it. */
export function endsMidLine(file: string): boolean {
  let fd: number | undefined;
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile() || stats.size === 0) return false;
    fd = fs.openSync(file, 'r');
    const last = Buffer.alloc(1);
    fs.readSync(fd, last, 0, 1, stats.size - 1);
    if (last[0] === 0x0a) return false;
    pause(20); // or is another process in the middle of its write?
    return fs.fstatSync(fd).size === stats.size;
  } catch {
    return false; // a file that we may write but not read
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}
