import fs = require('node:fs');
import path = require('node:path');
import { pause } from '../../node/pause';
import { codeOf } from '../io/sink';

/** Opens for appending, which is what keeps the lines of several processes whole. Makes missing folders. */
export function openLog(file: string, permissions: number | undefined): { fd: number; stats: fs.Stats } {
  let fd: number;
  try {
    fd = fs.openSync(file, 'a', permissions);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fd = fs.openSync(file, 'a', permissions);
  }
  const stats = fs.fstatSync(fd);
  // The umask has had its say in open(). Another user's file stays as its owner wants it.
  if (permissions !== undefined && stats.isFile() && stats.uid === process.geteuid?.())
    fs.fchmodSync(fd, permissions);
  return { fd, stats };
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

export function isSameFile(a: fs.Stats | undefined, b: fs.Stats): boolean {
  return a !== undefined && a.ino === b.ino && a.dev === b.dev;
}
