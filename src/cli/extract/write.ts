import fs from 'node:fs';
import path from 'node:path';

/** Replaces the file in one step, so that a crash leaves the old or the new. Returns whether it changed. */
export function writeIfChanged(file: string, bytes: Buffer): boolean {
  const exists = fs.existsSync(file);
  if (exists && fs.readFileSync(file).equals(bytes)) return false;
  const target = exists ? fs.realpathSync(file) : file;
  const scratch = `${target}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  try {
    fs.writeFileSync(scratch, bytes, { flush: true });
    if (exists) fs.chmodSync(scratch, fs.statSync(target).mode);
    fs.renameSync(scratch, target);
  } finally {
    fs.rmSync(scratch, { force: true });
  }
  return true;
}
