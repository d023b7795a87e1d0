import fs from 'node:fs';
import path from 'node:path';
import ignore from 'ignore';
import { decode, markedEncoding } from '../../node/decode';
import { withSlashes } from '../wildcards';
import { isFile, upFrom } from './imports/json';
import { COMPONENT, DECLARATIONS, isScript, OTHER_LANGUAGE, TEMPLATE } from './source';

/** Other people's code, a repository's own store, and what macOS and Emacs put beside a file. */
const NEVER = /^(node_modules|\.(git|hg|svn|yarn)|\.[_#].*|\.pnp\..*)$/;
const BUILD_OUTPUT = /^(dist|build|coverage)$/;

/** Patterns as in .gitignore. Gives true for a path that they rule out, and false for one that a `!` lets in. */
type Rules = (place: string, isFolder: boolean) => boolean | undefined;

/** A path as a catalog and the user know it: from the working directory, with slashes. */
export function nameOfFile(file: string, from = '.'): string {
  return path.relative(from, file).replaceAll(path.sep, '/');
}

function rulesOf(folder: string, patterns: string | string[]): Rules {
  const matcher = ignore({ ignorecase: process.platform === 'win32', allowRelativePaths: true }).add(
    patterns,
  );
  return (place, isFolder) => {
    const name = nameOfFile(place, folder);
    if (name === '') return undefined;
    const { ignored, unignored } = matcher.test(isFolder ? `${name}/` : name);
    return ignored || (unignored ? false : undefined);
  };
}

function gitignoreIn(folder: string): Rules[] {
  const file = path.join(folder, '.gitignore');
  if (!isFile(file)) return [];
  // Windows PowerShell writes UTF-16.
  const bytes = fs.readFileSync(file);
  return [rulesOf(folder, decode(bytes, markedEncoding(bytes) ?? 'utf-8', file).text)];
}

function isTop(folder: string): boolean {
  return nameOfFile(folder) === '' || isFile(path.join(folder, 'package.json'));
}

/** The rules that reach a folder from above, nearest first: up to the top of the repository or project. */
function gitignoresAbove(folder: string): Rules[] {
  const folders = upFrom(path.resolve(folder));
  const repository = folders.findIndex((above) => fs.existsSync(path.join(above, '.git')));
  return folders
    .slice(1, 1 + (repository < 0 ? folders.findLastIndex(isTop) : repository))
    .flatMap(gitignoreIn);
}

/** `*.{test,spec}.ts` and `a,b` are two patterns each. */
function expand(pattern: string): string[] {
  const [group, list = ''] = /\{([^{}]*,[^{}]*)\}/.exec(pattern) ?? [];
  if (!group) return pattern.split(',');
  return list.split(',').flatMap((choice) => expand(pattern.replace(group, () => choice)));
}

/** Tells whether the patterns of `--exclude` rule a path out. */
export function exclusion(patterns: readonly string[]): (place: string, isFolder?: boolean) => boolean {
  const anchored = patterns
    .map(withSlashes)
    .flatMap(expand)
    .map((pattern) => {
      // In a pattern `/src` starts at the working directory. A full path is told from that by leading there.
      const isFull = path.isAbsolute(pattern) && !nameOfFile(pattern).startsWith('..');
      return isFull || pattern.startsWith('./') ? `/${nameOfFile(pattern)}` : pattern;
    });
  const rules = rulesOf('.', anchored);
  return (place, isFolder = false) => rules(place, isFolder) === true;
}

function isSource(file: string): boolean {
  if (isScript(file)) return !DECLARATIONS.test(file);
  return [COMPONENT, TEMPLATE, OTHER_LANGUAGE].some((kind) => kind.test(file));
}

/** Where no .gitignore tells: hidden folders, and the usual names of build output at the top of a package. */
function isPassedOver(name: string, parent: string): boolean {
  return name.startsWith('.') || (BUILD_OUTPUT.test(name) && isTop(parent));
}

/** The source files in some places, each once. `onTrouble` gets a folder or link that cannot be followed. */
export function findSources(
  places: readonly string[],
  isExcluded: ReturnType<typeof exclusion>,
  onTrouble: (place: string, error: unknown) => void,
): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  // Links come last, so that a file which is also there by its own name goes by that.
  const links: (() => void)[] = [];

  function visit(place: string, isFolder: boolean, above: readonly Rules[]): void {
    const real = fs.realpathSync(place);
    if (seen.has(real) || isExcluded(place, isFolder)) return;
    seen.add(real);
    if (!isFolder) return void files.push(place);
    // A folder that was named, or let in again, is read although a rule further up is against it.
    const rules = [...gitignoreIn(place), ...above.filter((test) => !test(place, true))];
    for (const entry of fs
      .readdirSync(place, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (NEVER.test(entry.name)) continue;
      if (entry.isSymbolicLink()) links.push(() => consider(place, entry.name, rules));
      else if (entry.isDirectory() || isSource(path.join(place, entry.name)))
        consider(place, entry.name, rules);
    }
  }

  function consider(folder: string, name: string, rules: readonly Rules[]): void {
    const place = path.join(folder, name);
    const isIgnored = (isFolder: boolean): boolean =>
      rules.map((test) => test(place, isFolder)).find((verdict) => verdict !== undefined) ??
      (isFolder && rules.length === 0 && isPassedOver(name, folder));
    try {
      const stats = fs.statSync(place);
      const isWanted = stats.isDirectory() || (stats.isFile() && isSource(place));
      if (isWanted && !isIgnored(stats.isDirectory())) visit(place, stats.isDirectory(), rules);
    } catch (error) {
      const mayBeFolder = path.extname(name) === '' || fs.lstatSync(place).isDirectory();
      if ((mayBeFolder || isSource(place)) && !isIgnored(mayBeFolder) && !isExcluded(place, mayBeFolder))
        onTrouble(place, error);
    }
  }

  for (const place of places) {
    const isFolder = fs.statSync(place).isDirectory();
    visit(place, isFolder, isFolder ? gitignoresAbove(place) : []);
  }
  for (const follow of links) follow();
  return files;
}
