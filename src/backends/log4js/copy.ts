// Each installed copy of log4js has a configuration of its own, and the application's may not be ours.
import { createRequire } from 'node:module';
import path from 'node:path';
import { mainFile } from '../../node/pm2';
import { lazy } from '../../support/lazy';

export type Log4js = typeof import('log4js');

export interface Category {
  readonly appenders?: unknown;
  readonly enableCallStack?: boolean;
}

/** log4js makes none but `api` public. The others are missing in old releases, and in a bundle's second copy. */
export interface Copy {
  readonly api: Log4js;
  readonly categories?: ReadonlyMap<string, Category>;
  readonly appenders?: ReadonlyMap<string, { shutdown?: unknown }>;
  readonly clustering?: { isMaster(): boolean };
}

const ours = lazy((): Copy => ({
  api: require('log4js'),
  categories: require('log4js/lib/categories'),
  appenders: require('log4js/lib/appenders'),
  clustering: require('log4js/lib/clustering'),
}));

function copyAt(file: string): Copy {
  const load = createRequire(file);
  const api: Log4js = load(file);
  try {
    const [categories, appenders] = [load('./categories'), load('./appenders')].map((list) =>
      typeof list.get === 'function' ? list : undefined,
    );
    return { api, categories, appenders, clustering: load('./clustering') };
  } catch {
    return { api };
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

export function isConfigured({ api, categories }: Copy): boolean {
  // The function came with 6.8.
  return api.isConfigured?.() ?? categories?.has('default') ?? true;
}

export function configuredCopy(): Copy | undefined {
  return find(isConfigured);
}

/** By a member, since an import may have wrapped the module. */
export function copyOf(api: Log4js): Copy {
  return find((copy) => copy.api.getLogger === api.getLogger) ?? { api };
}
