// Looks at what may be a pipe or a socket. Node keeps the result of an ordinary stat in a buffer that its require()
// reads too, and after a pipe's result that stops following symbolic links. A result in big integers goes elsewhere.
import fs = require('node:fs');
import { codeOf } from './sink';

/** As big integers, also because the number of a file on Windows does not fit a double. */
export type FileStats = fs.BigIntStats;

export function statsAt(file: string): FileStats | undefined {
  try {
    return fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    // A test's stand-in for the disk, such as mock-fs, may not know that option.
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function statsOf(fd: number): FileStats {
  return fs.fstatSync(fd, { bigint: true });
}
