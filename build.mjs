// Builds dist/: CommonJS, so that require and import give one instance, with each module in it once.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { buildCode } from './build/code.mjs';
import { buildVendor } from './build/vendor.mjs';

process.chdir(import.meta.dirname);

const ENTRY_POINTS = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  cli: 'src/cli/main.ts',
  web: 'adapters/web/index.ts',
  express: 'adapters/express/index.ts',
  fastify: 'adapters/fastify/index.ts',
  redis: 'adapters/redis/index.ts',
  otel: 'adapters/otel/index.ts',
};

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/vendor', { recursive: true });
await buildVendor(await buildCode(ENTRY_POINTS));
fs.chmodSync('dist/cli.js', 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
