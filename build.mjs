// Builds dist/: a CommonJS bundle for each entry point, so that require and import give the same instance.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
process.chdir(import.meta.dirname);

/** ESM-only packages, which a user's jest could not require: they ship converted, with their licences. */
const CONVERTED = [
  'messageformat',
  'string-width',
  'gettext-parser',
  '@fastify/busboy',
  'ignore',
  'get-tsconfig',
];
const ENTRY_POINTS = {
  'index-code': 'src/index.ts',
  cli: 'src/cli/main.ts',
  'web-code': 'adapters/web/index.ts',
  express: 'adapters/express/index.ts',
  fastify: 'adapters/fastify/index.ts',
  redis: 'adapters/redis/index.ts',
  otel: 'adapters/otel/index.ts',
};
const common = { bundle: true, platform: 'node', target: 'node20.19', format: 'cjs', logLevel: 'warning' };

/**
 * A module that the source loads with require() becomes a file of its own, so that a program which never
 * uses it does not parse it. Each has its own copy of the code that it imports; their state is shared.
 */
const parts = {};

const links = {
  name: 'links',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${CONVERTED.join('|')})$`) }, (found) => ({
      path: `./vendor/${found.path}.js`,
      external: true,
    }));
    bundler.onResolve({ filter: /^\./ }, (found) => {
      if (found.kind !== 'require-call') return undefined;
      const source = path.resolve(found.resolveDir, found.path);
      const name = path.relative('src', source).replaceAll(path.sep, '-');
      parts[name] = `${source}.ts`;
      return { path: `./${name}.js`, external: true };
    });
    bundler.onResolve({ filter: /\/src\/index$/ }, () => ({ path: './index.js', external: true }));
  },
};

function licences(inputs) {
  const folders = new Set(inputs.map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)[0]));
  return [...folders].sort().map((folder) => {
    const { name, version } = require(path.resolve(folder, 'package.json'));
    const file = fs.readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file to ship`);
    return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, file), 'utf8')}`;
  });
}

/**
 * To find the names in a CommonJS file, `import` scans all its text, which takes longer than running it.
 * So a large entry point is a short list of names, in front of the file with its code.
 */
function writeNames(entry) {
  const names = Object.keys(require(`./dist/${entry}-code.js`));
  const lines = [
    `'use strict';`,
    `const code = require('./${entry}-code.js');`,
    `Object.defineProperty(exports, '__esModule', { value: true });`,
    ...names.map((name) => `exports.${name} = code.${name};`),
  ];
  fs.writeFileSync(`dist/${entry}.js`, `${lines.join('\n')}\n`);
}

fs.rmSync('dist', { recursive: true, force: true });
for (let waiting = Object.entries(ENTRY_POINTS); waiting.length > 0;) {
  await build({
    ...common,
    entryPoints: Object.fromEntries(waiting),
    outdir: 'dist',
    packages: 'external',
    plugins: [links],
  });
  waiting = Object.entries(parts).filter(([name]) => !fs.existsSync(`dist/${name}.js`));
}
writeNames('index');
writeNames('web');
const { metafile } = await build({
  ...common,
  entryPoints: Object.fromEntries(CONVERTED.map((name) => [name, name])),
  outdir: 'dist/vendor',
  external: ['iconv-lite'],
  metafile: true,
});
fs.writeFileSync('dist/vendor/LICENSES.txt', licences(Object.keys(metafile.inputs)).join('\n\n----\n\n'));
execFileSync(
  process.execPath,
  [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly', '--noCheck'],
  {
    stdio: 'inherit',
  },
);
