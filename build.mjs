// Builds dist/. With --no-types it leaves the declarations as they are, since those take most of the time.
import fs from 'node:fs';
import { build } from 'rolldown';
import configurations from './rolldown.config.mjs';

const withTypes = !process.argv.includes('--no-types');

fs.mkdirSync('dist', { recursive: true });
for (const name of fs.readdirSync('dist')) {
  if (withTypes || name !== 'types') fs.rmSync(`dist/${name}`, { recursive: true });
}
await build(configurations);
fs.chmodSync('dist/cli.js', 0o755);
if (withTypes) await import('./build/types.mjs');
