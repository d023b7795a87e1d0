import fs from 'node:fs';
import path from 'node:path';

const ROOT = path.resolve(__dirname, '../..');

export const PAGES = [
  'README.md',
  ...fs
    .readdirSync(`${ROOT}/docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The code blocks of a page, each with the heading that it stands under. */
export function blocksOf(page: string) {
  let heading = '';
  return [
    ...fs.readFileSync(`${ROOT}/${page}`, 'utf8').matchAll(/^#+ (.*)$|^```(\w*)\n([^]*?)^```/gm),
  ].flatMap(([, title, language, code]) => {
    heading = title ?? heading;
    return title ? [] : [{ heading, language, code }];
  });
}

export function recipe(heading: string, language = 'ts') {
  return blocksOf('docs/recipes.md').find(
    (block) => block.heading === heading && block.language === language,
  )!.code;
}
