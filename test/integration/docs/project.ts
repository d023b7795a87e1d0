import fs from 'node:fs';
import path from 'node:path';
import { read, ROOT, scratch } from '../../support/helpers';

const RUNNERS = path.resolve(__dirname, '../runners/node_modules');

/** A default project of a user's, with the packages that the pages import. */
export function project() {
  const cwd = scratch({
    'package.json': '{}',
    'node_modules/reasonlog/package.json': read(`${ROOT}/package.json`),
  });
  fs.cpSync(`${ROOT}/dist`, `${cwd}/node_modules/reasonlog/dist`, { recursive: true });
  fs.mkdirSync(`${cwd}/node_modules/.bin`);
  const links = {
    'reasonlog/node_modules': `${ROOT}/node_modules`,
    express: `${ROOT}/node_modules/express`,
    pino: `${ROOT}/node_modules/pino`,
    vitest: `${RUNNERS}/vitest`,
    '.bin/reasonlog': '../reasonlog/dist/cli.js',
    '.bin/tsx': `${__dirname}/node_modules/.bin/tsx`,
    '.bin/jest': `${RUNNERS}/.bin/jest`,
    '.bin/vitest': `${RUNNERS}/.bin/vitest`,
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${cwd}/node_modules/${name}`);
  return cwd;
}

export function save(cwd: string, file: string, text: string) {
  fs.mkdirSync(path.dirname(`${cwd}/${file}`), { recursive: true });
  fs.writeFileSync(`${cwd}/${file}`, text);
}
