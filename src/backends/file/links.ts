import fs = require('node:fs');
import path = require('node:path');

/** As many as Linux follows. Past them, opening the path fails with the system's own error. */
const MOST_LINKS = 40;
const WINDOWS_NULL = '\\\\.\\nul';
const DESCRIPTOR = /^\/(?:dev\/(?:fd\/(\d+)|(stdout)|(stderr))|proc\/(\d+|self)(?:\/task\/\d+)?\/fd\/(\d+))$/;

/** The descriptor that a path such as `/dev/stdout` or `/proc/1/fd/1` names, and whether it is this process's. */
export function descriptorAt(file: string): { fd: number; isOwn: boolean } | undefined {
  const match = DESCRIPTOR.exec(file);
  if (!match) return undefined;
  const [, number, stdout, stderr, pid = 'self', ofProcess] = match;
  const fd = stdout ? 1 : stderr ? 2 : Number(number ?? ofProcess);
  return { fd, isOwn: pid === 'self' || Number(pid) === process.pid };
}

/** Windows would take `/dev/stdout` for a file on the current drive, so the names of Unix keep their meaning there. */
export function absolutePath(name: string, folder = '.'): string {
  if (process.platform === 'win32') {
    if (descriptorAt(name)?.isOwn) return name;
    if (/^(\/dev\/null|(\\\\\.\\)?nul)$/i.test(name)) return WINDOWS_NULL;
  }
  return path.resolve(folder, name);
}

/** The descriptor of this process that a path leads to, through any links. */
export function ownDescriptorAt(file: string): number | undefined {
  const descriptor = descriptorAt(followLinks(file));
  return descriptor?.isOwn ? descriptor.fd : undefined;
}

/** Where a path's symbolic links lead, whether or not anything is there. It stops at the name of a descriptor. */
export function followLinks(file: string): string {
  try {
    for (let count = 0; count < MOST_LINKS && !descriptorAt(file); count++) {
      if (!fs.lstatSync(file).isSymbolicLink()) break;
      // `..` in a link starts at the real folder.
      file = path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file));
    }
  } catch {
    // Nothing is there yet, or the open will say what is wrong.
  }
  return file;
}
