import fs = require('node:fs');
import { shared } from '../../support/shared';

/** How many files are remembered. Past that none is emptied: to append can lose nothing. */
const MOST_FILES = 100_000;

/** The files that this thread has logged to, under any dispatcher's name. */
const used = shared('used-files', () => new Set<string>());

function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file; // a link to a pipe or a socket
  }
}

/** Returns whether the file is new to the set. */
function remember(files: Set<string>, file: string): boolean {
  const { size } = files;
  return size < MOST_FILES && files.add(file).size > size;
}

/**
 * Gives what a dispatcher asks of each file that it has opened: is it to be emptied? With `replace` it is the first
 * time, but after a reload only if nothing has logged to it yet.
 */
export function emptying(replace: boolean, isReload: boolean): (file: string) => boolean {
  const own = new Set<string>();
  return (file) => {
    const real = realPath(file);
    const isUnused = remember(used, real);
    return replace && (isReload ? isUnused : remember(own, real));
  };
}
