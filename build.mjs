// Builds dist/: CommonJS, so that require and import give one instance, with each module in it once.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { buildCode } from './build/code.mjs';
import { exportsOf } from './build/commonjs.mjs';
import { buildPortable, providing, withoutOptional } from './build/portable.mjs';
import { buildVendor } from './build/vendor.mjs';

process.chdir(import.meta.dirname);

const ADAPTERS = Object.fromEntries(
  ['web', 'express', 'fastify', 'redis', 'otel'].map((name) => [name, `adapters/${name}/index.ts`]),
);
const ENTRY_POINTS = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  'core-node': 'src/core-node.ts',
  cli: 'src/cli/main.ts',
  ...ADAPTERS,
};

/** To find the names in a CommonJS file, `import` scans all its text. Past this length they get a file apart. */
const LONG_ENTRY_POINT = 8000;

const write = (file, text) => fs.writeFileSync(`dist/${file}`, text);

function writeFront(file, names, ...needs) {
  const list = exportsOf(names.map((name) => [name, `code.${name}`]));
  write(
    file,
    `'use strict';\n${needs.map((need) => `require("${need}");`).join('\nconst code = ')}\n${list}\n`,
  );
}

const { files, taken } = await buildCode(ENTRY_POINTS);
const core = withoutOptional(files.get('./core-code.js').code);
files.get('./core-code.js').code = core.code;
files.get('./index-code.js').code += providing(core.files);

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/vendor', { recursive: true });
for (const [file, { code }] of files) write(file, code);
for (const name of Object.keys(ADAPTERS)) {
  const { code, names } = files.get(`./${name}.js`);
  if (code.length < LONG_ENTRY_POINT) continue;
  write(`${name}-code.js`, code);
  writeFront(`${name}.js`, names, './index.js', `./${name}-code.js`);
}
buildPortable({ names: files.get('./core.js').names, files: core.files }, Object.keys(ADAPTERS));
await buildVendor(taken);
fs.chmodSync('dist/cli.js', 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
