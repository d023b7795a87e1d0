// A Unix shell expands wildcards before a command sees them. cmd.exe and PowerShell leave that to the command.
import fs from 'node:fs';
import path from 'node:path';

const WILDCARD = /[*?]/;
const isWindows = (): boolean => process.platform === 'win32';

/** On Windows a backslash parts folders. Elsewhere it belongs to the name. */
export function withSlashes(name: string): string {
  return isWindows() ? name.replaceAll('\\', '/') : name;
}

function matcherOf(part: string): RegExp {
  const source = part
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  // As in a shell, a wildcard does not match the dot of a hidden name.
  return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`, isWindows() ? 'ius' : 'us');
}

function entriesIn(folder: string): fs.Dirent[] {
  const isFolder = fs.existsSync(folder) && fs.statSync(folder).isDirectory();
  return isFolder ? fs.readdirSync(folder, { withFileTypes: true }) : [];
}

/** The paths that `parts` lead to from `start`. */
function matches(start: string, parts: readonly string[]): string[] {
  const [part, ...rest] = parts;
  if (part === undefined) return fs.existsSync(start) ? [start] : [];
  if (!WILDCARD.test(part)) return matches(path.join(start, part), rest);
  const matcher = matcherOf(part);
  const entries = entriesIn(start).filter(({ name }) => matcher.test(name));
  if (part !== '**' || rest.length === 0)
    return entries.flatMap(({ name }) => matches(path.join(start, name), rest));
  const folders = entries.filter((entry) => entry.isDirectory() && entry.name !== 'node_modules');
  return [...matches(start, rest), ...folders.flatMap(({ name }) => matches(path.join(start, name), parts))];
}

/** Replaces each argument that has `*`, `?` or `**` by the paths that it matches. Throws if there are none. */
export function expandWildcards(args: readonly string[]): string[] {
  return args.flatMap((arg) => {
    if (!WILDCARD.test(arg) || fs.existsSync(arg)) return arg;
    const { root } = path.parse(arg);
    const found = matches(root || '.', withSlashes(arg.slice(root.length)).split('/'));
    if (found.length === 0) throw new Error(`no file matches ${arg}`);
    return found.sort();
  });
}
