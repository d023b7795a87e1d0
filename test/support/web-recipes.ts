import { transformSync } from 'esbuild';
import * as expressAdapter from '../../adapters/express/index';
import * as fetchAdapter from '../../adapters/fetch/index';
import * as reasonlog from '../../src/index';
import { blocksOf } from './docs';

const OURS: Record<string, unknown> = {
  reasonlog,
  'reasonlog/express': expressAdapter,
  'reasonlog/fetch': fetchAdapter,
};

export function blockOf(page: string, heading: string, language = 'js') {
  return blocksOf(page).find((block) => block.heading === heading && block.language === language)!.code;
}

/** Runs the manual's own text, and gives its exports, with its `app`. `need` finds the other packages. */
export function runRecipe(page: string, heading: string, need: (name: string) => unknown) {
  const { code } = transformSync(`${blockOf(page, heading)}\nexport { app };`, { format: 'cjs' });
  const module = { exports: {} as any };
  new Function('module', 'require', code)(module, (name: string) => OURS[name] ?? need(name));
  return module.exports;
}
