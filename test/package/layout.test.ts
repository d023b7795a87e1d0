import fs from 'node:fs';
import path from 'node:path';
import { read, ROOT } from '../support/helpers';

const files = ['src', 'adapters'].flatMap((top) =>
  fs
    .readdirSync(`${ROOT}/${top}`, { recursive: true, encoding: 'utf8' })
    .flatMap((name) => (name.endsWith('.ts') ? `${top}/${name.slice(0, -3)}` : [])),
);

/** What a file loads when it runs, now or on first use. */
function importsOf(file: string) {
  const found = read(`${ROOT}/${file}.ts`).matchAll(
    /^(?:import|export) (?!type )(?:[^;']*from )?'(\.[^']*)'|(?<!\.)require\('(\.[^']*)'\)/gm,
  );
  return [...found].map((match) => path.posix.join(path.posix.dirname(file), match[1] ?? match[2]));
}
const imports = new Map(files.map((file) => [file, importsOf(file)]));
const edges = files.flatMap((file) => imports.get(file)!.map((target) => `${file} -> ${target}`));

test('imports have no cycles', () => {
  const left = new Set(files);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const file of left) if (!imports.get(file)!.some((target) => left.has(target))) left.delete(file);
  }
  expect([edges.length > 300, [...left]]).toEqual([true, []]);
});

test.each([
  ['no back-end imports another', /^src\/backends\/(\w+)\b.* -> src\/backends\/(?!io\/|\1\b)/],
  [
    'adapters use the public API, and setup/for-adapters.ts',
    /^adapters\/.* -> src\/(?!index$|setup\/for-adapters$)/,
  ],
])('%s', (_, forbidden) => {
  expect(edges.filter((edge) => forbidden.test(edge))).toEqual([]);
});

const LAYERS = [
  'support',
  'value',
  'message',
  'translate',
  'entry',
  'format',
  'dispatch',
  'report',
  'node',
  'backends|logger',
];

/** Entry points and the command stand below all folders. */
function layerOf(file: string) {
  const layer = LAYERS.findIndex((names) => new RegExp(`^src/(${names})/`).test(file));
  return layer < 0 ? LAYERS.length : layer;
}

test('a folder imports only from those above it, types included', () => {
  // These two name the types of what they stand in for. That they load nothing of it, the test of cycles shows.
  const seams = ['src/support/platform', 'src/support/older-copies'];
  const all = files
    .filter((file) => !seams.includes(file))
    .flatMap((file) =>
      [...read(`${ROOT}/${file}.ts`).matchAll(/(?:from |import ?\(?|require\()'(\.[^']*)'/g)].map(
        ([, name]) => [file, path.posix.join(path.posix.dirname(file), name)],
      ),
    );
  expect(all.length).toBeGreaterThan(edges.length);
  expect(all.filter(([file, target]) => layerOf(target) > layerOf(file))).toEqual([]);
});

test('the core reaches Node through support/platform.ts alone', () => {
  const core = new Set(['src/core', 'src/logger']);
  for (const file of core)
    for (const target of imports.get(file)!) if (target !== 'src/index') core.add(target);
  const code = (file: string) => read(`${ROOT}/${file}.ts`).replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  const usesNode = (file: string) =>
    /(from |import\(|require\()'node:|(?<![\w.'])(process|Buffer)\.\w|\bsetImmediate\b/.test(code(file));
  expect(core.size).toBeGreaterThan(50);
  expect([...core].filter(usesNode)).toEqual(['src/support/platform']);
});
