// The application's copy of log4js may not be the one that this package depends on.
import { createRequire } from 'node:module';
import path from 'node:path';
import { mainFile } from '../../node/pm2';
import { lazy } from '../../support/lazy';
import { Copy, type Log4js } from './copy';

/** Each module is named in full, so that a bundler finds it. */
const ours = lazy(
  () =>
    new Copy(require('log4js'), {
      categories: require('log4js/lib/categories'),
      clustering: require('log4js/lib/clustering'),
      streamroller: require('streamroller'),
    }),
);

function copyAt(file: string): Copy {
  const load = createRequire(file);
  const api: Log4js = load(file);
  try {
    return new Copy(api, {
      categories: load('./categories'),
      clustering: load('./clustering'),
      streamroller: load('streamroller'),
    });
  } catch {
    return new Copy(api);
  }
}

const fromHere = (): NodeJS.Require => createRequire(path.resolve('main.js'));

/** The copy that the program's main file would get. */
export const mainCopy = lazy((): Copy => {
  try {
    const main = mainFile();
    const isFile = main !== undefined && path.isAbsolute(main);
    return copyAt((isFile ? createRequire(fromHere().resolve(main)) : fromHere()).resolve('log4js'));
  } catch {
    return ours();
  }
});

function* copies(): Generator<Copy> {
  yield mainCopy();
  for (const file of Object.keys(fromHere().cache)) {
    if (file.endsWith(path.join('lib', 'log4js.js')) && 'getLogger' in fromHere()(file)) yield copyAt(file);
  }
  yield ours();
}

function find(test: (copy: Copy) => boolean): Copy | undefined {
  for (const copy of copies()) if (test(copy)) return copy;
  return undefined;
}

export function configuredCopy(): Copy | undefined {
  return find((copy) => copy.isConfigured);
}

/** By a member, since an import may have wrapped the module. */
export function copyBehind(api: Log4js): Copy {
  return find((copy) => copy.api.getLogger === api.getLogger) ?? new Copy(api);
}
