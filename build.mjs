// Builds dist/: CommonJS, so that require and import give one instance, with each module in it once.
import fs from 'node:fs';
import { buildCode } from './build/code.mjs';
import { compact, front } from './build/commonjs.mjs';
import { buildPortable, numberExports, providing, withoutOptional } from './build/portable.mjs';
import { buildTypes } from './build/types.mjs';
import { buildVendor } from './build/vendor.mjs';

process.chdir(import.meta.dirname);

const ADAPTERS = Object.fromEntries(
  ['web', 'express', 'fastify', 'redis', 'otel'].map((name) => [name, `adapters/${name}/index.ts`]),
);
const ENTRY_POINTS = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  'core-base': 'src/core-base.ts',
  'core-node': 'src/core-node.ts',
  logger: 'src/logger.ts',
  cli: 'src/cli/main.ts',
  ...ADAPTERS,
};

const { files, taken } = await buildCode(ENTRY_POINTS);
numberExports(files);
const core = withoutOptional(files.get('./core-code.js').code);
files.get('./core-code.js').code = core.code;
files.get('./index-code.js').code += providing(core.files);
for (const name of ['./core-code.js', './index-code.js'])
  files.get(name).code = compact(files.get(name).code);

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/vendor', { recursive: true });
for (const [file, { code }] of files) fs.writeFileSync(`dist/${file}`, code);
const namesOf = (entry) => files.get(`./${entry}.js`).names;
for (const entry of ['logger', ...Object.keys(ADAPTERS)]) {
  fs.renameSync(`dist/${entry}.js`, `dist/${entry}-code.js`);
  fs.writeFileSync(`dist/${entry}.js`, front('require("./index.js");', `./${entry}-code.js`, namesOf(entry)));
}
buildPortable(namesOf, core.files, Object.keys(ADAPTERS));
await buildVendor(taken);
fs.chmodSync('dist/cli.js', 0o755);

buildTypes(ENTRY_POINTS, ADAPTERS);
