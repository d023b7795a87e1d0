// Runs the README's first program, and prints a picture of its output. `npm run docs` renews it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';

const ROOT = path.resolve(import.meta.dirname, '../..');
const WIDTH = 720;
const LINE_HEIGHT = 22;
const MARGIN = 16;

/** How each of a terminal's colour codes is drawn. */
const STYLES = {
  1: 'font-weight="bold"',
  2: 'fill-opacity="0.65"',
  31: 'fill="#ff7b72"',
  32: 'fill="#7ee787"',
  33: 'fill="#e3b341"',
  36: 'fill="#56d4dd"',
};

function outputOfExample() {
  const [, source] = /^```ts\n([^]*?)^```/m.exec(fs.readFileSync(`${ROOT}/README.md`, 'utf8'));
  const input = transformSync(source, { loader: 'ts', format: 'cjs' }).code;
  const env = { FORCE_COLOR: '1', LC_ALL: 'C' };
  return spawnSync(process.execPath, [], { cwd: ROOT, input, env, encoding: 'utf8' }).stderr;
}

function styleOf(code) {
  if (!STYLES[code]) throw new Error(`add the colour code ${code} to STYLES`);
  return STYLES[code];
}

/** The lines of a terminal's text, as SVG. A colour holds until the next code, also past the end of a line. */
function toLines(output) {
  const lines = [''];
  let style = '';
  for (const piece of output.split(/(\n|\p{Cc}\[[\d;]+m)/u).filter(Boolean)) {
    const codes = /^\p{Cc}\[([\d;]+)m$/u.exec(piece)?.[1];
    const text = piece.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    if (codes) style = codes === '0' ? '' : codes.split(';').map(styleOf).join(' ');
    else if (piece === '\n') lines.push('');
    else lines[lines.length - 1] += style ? `<tspan ${style}>${text}</tspan>` : text;
  }
  return lines;
}

function draw(line, index) {
  return `<text x="${MARGIN}" y="${MARGIN + 16 + index * LINE_HEIGHT}" xml:space="preserve">${line}</text>`;
}

const lines = toLines(`$ npx tsx example.ts\n${outputOfExample().trimEnd()}`);
const height = 2 * MARGIN + lines.length * LINE_HEIGHT;
console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}">
<rect width="100%" height="100%" rx="8" fill="#161b22"/>
<g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#e6edf3">
${lines.map(draw).join('\n')}
</g>
</svg>`);
