import fs from 'node:fs';
import path from 'node:path';

const ROOT = path.resolve(__dirname, '../..');

const pagesIn = (folder: string) =>
  fs
    .readdirSync(`${ROOT}/${folder}`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

/** The pages that are written by hand. docs/api is generated. */
export const PAGES = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/guides')];

/**
 * The code blocks of a page, each with the heading that it stands under. A block whose first line is a comment
 * with just a file name, such as `// main.ts`, has that name as its `file`.
 */
export function blocksOf(page: string) {
  let heading = '';
  return [
    ...fs.readFileSync(`${ROOT}/${page}`, 'utf8').matchAll(/^#+ (.*)$|^```(\w*)\n([^]*?)^```/gm),
  ].flatMap(([, title, language, code]) => {
    heading = title ?? heading;
    return title ? [] : [{ heading, language, code, file: /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(code)?.[1] }];
  });
}

/**
 * The TypeScript blocks of a page, as pairs of a unique module name and its code. An import of `./prices.js` is
 * pointed at the last block before it that is named `prices.ts`.
 */
export function examplesOf(page: string) {
  const latest = new Map<string | undefined, string>();
  return blocksOf(page).flatMap(({ language, code, file }, index) => {
    if (language !== 'ts') return [];
    const name = `${path.basename(page)}-${index}`;
    const linked = code.replace(/'\.\/([\w-]+)\.js'/g, (_, base) => `'./${latest.get(`${base}.ts`)}.mjs'`);
    latest.set(file, name);
    return [[`${name}.mts`, linked]];
  });
}

export function recipe(heading: string, language = 'ts') {
  return blocksOf('docs/recipes.md').find(
    (block) => block.heading === heading && block.language === language,
  )!.code;
}
