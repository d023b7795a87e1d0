// npm run bench -- [part of a case's name] [--rounds 5] [--write]
// With --write, the figures and the chart in docs/ are replaced.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { CASES } from './cases.mjs';
import { chart, TABLE_HEAD, tableRow } from './results.mjs';

const options = { rounds: { type: 'string', default: '5' }, write: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const root = `${import.meta.dirname}/../..`;

function measure({ contenders, count = 0 }) {
  const names = Object.keys(contenders);
  const figures = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const args = [
        '--expose-gc',
        '--no-warnings',
        `${import.meta.dirname}/one.mjs`,
        contenders[name],
        count,
      ];
      figures[name].push(Number(execFileSync(process.execPath, args, { cwd: root })));
    }
  }
  return Object.fromEntries(
    names.map((name) => [name, figures[name].sort((a, b) => a - b)[figures[name].length >> 1]]),
  );
}

const version = (name) =>
  `${name} ${JSON.parse(fs.readFileSync(`${root}/node_modules/${name}/package.json`)).version}`;
const peers = ['pino', 'winston', 'log4js', '@logtape/logtape', 'fastify', 'express'].map(version).join(', ');
const setting = `Medians of ${values.rounds} rounds on Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, with ${peers}.`;

console.log(`${setting}\n\n${TABLE_HEAD}`);
const chosen = CASES.filter(
  ({ name }) => values.write || positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
const results = chosen.map((one) => {
  const result = { ...one, medians: measure(one) };
  console.log(tableRow(result));
  return result;
});

if (values.write) {
  const page = `${root}/docs/performance.md`;
  const figures = [setting, '', TABLE_HEAD, ...results.map(tableRow)].join('\n');
  fs.writeFileSync(
    page,
    fs.readFileSync(page, 'utf8').replace(/(<!-- figures -->\n)[^]*(<!-- end -->)/, `$1${figures}\n$2`),
  );
  fs.writeFileSync(`${root}/docs/performance.svg`, chart(results));
}
