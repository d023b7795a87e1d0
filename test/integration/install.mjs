// Each folder here with a package.json names the third-party packages that its tests run against. They are
// large, so `npm ci` and the unit tests do without them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const changedAt = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const name of fs.readdirSync(import.meta.dirname)) {
  const cwd = path.join(import.meta.dirname, name);
  if (!fs.existsSync(`${cwd}/package.json`)) continue;
  if (changedAt(`${cwd}/node_modules/.package-lock.json`) > changedAt(`${cwd}/package-lock.json`)) continue;
  execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd, stdio: 'inherit' });
}
