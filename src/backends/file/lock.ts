import fs = require('node:fs');
import { hostname } from 'node:os';
import { codeOf } from '../io/sink';

/** How long an owner may take between making its lock and signing it. */
const SIGNING_MS = 500;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

function isAbandoned(file: string, mostMs: number): boolean {
  try {
    const age = Math.abs(Date.now() - fs.statSync(file).mtimeMs);
    const [pid, host] = fs.readFileSync(file, 'utf8').split(' ');
    if (!pid) return age > SIGNING_MS;
    return age > mostMs || (host === hostname() && !isAlive(Number(pid)));
  } catch {
    return false; // released just now
  }
}

/**
 * Takes the lock on a job that has to be done once, and returns its release; `undefined` if another
 * process or thread is at it. The holder must check that the job is still to do.
 *
 * An abandoned lock is never deleted to make way, since two processes could each do that and both
 * go ahead. The next in a numbered series is taken instead, which only one can.
 */
export function tryLock(base: string, mostMs: number): (() => void) | undefined {
  const name = (number: number): string => `${base}.${number}.lock`;
  for (let number = 0; ; number++) {
    try {
      fs.writeFileSync(name(number), `${process.pid} ${hostname()}`, { flag: 'wx' });
      return () => {
        for (let each = number; each >= 0; each--) fs.rmSync(name(each), { force: true });
      };
    } catch (error) {
      // Windows keeps the name of a deleted file taken until its last reader has closed it.
      if (codeOf(error) === 'EPERM' && process.platform === 'win32') return undefined;
      if (codeOf(error) !== 'EEXIST') throw error;
      if (!isAbandoned(name(number), mostMs)) return undefined;
    }
  }
}
