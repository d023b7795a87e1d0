// npm run bench -- [part of a case's name] [--rounds 5] [--node PATH]... [--write]
// Each --node adds a column for that executable. With --write, the figures and the chart in docs/ are replaced.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { GROUPS } from './cases.mjs';
import { chart, meanRow, tableHead, tableRow } from './results.mjs';

const options = {
  rounds: { type: 'string', default: '5' },
  node: { type: 'string', multiple: true, default: [] },
  write: { type: 'boolean' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const root = `${import.meta.dirname}/../..`;

function measure({ contenders, count = 0, rounds = Number(values.rounds) }, node) {
  const names = Object.keys(contenders);
  const figures = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const args = [
        '--expose-gc',
        '--no-warnings',
        `${import.meta.dirname}/one.mjs`,
        contenders[name],
        count,
      ];
      figures[name].push(Number(execFileSync(node, args, { cwd: root })));
    }
  }
  return Object.fromEntries(
    names.map((name) => [name, figures[name].sort((a, b) => a - b)[figures[name].length >> 1]]),
  );
}

const version = (name) =>
  `${name} ${JSON.parse(fs.readFileSync(`${root}/node_modules/${name}/package.json`)).version}`;
const peers = ['pino', 'winston', 'log4js', '@logtape/logtape', 'fastify', 'express'].map(version).join(', ');
const nodes = [process.execPath, ...values.node];
const versions = nodes.map(
  (node) =>
    `Node ${String(execFileSync(node, ['--version']))
      .trim()
      .slice(1)}`,
);
const lines = [];
const print = (line) => console.log(lines[lines.push(line) - 1]);

print(
  `Medians of ${values.rounds} rounds on ${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, with ${peers}. The times are those on ${versions[0]}.`,
);
const isChosen = ({ name }) =>
  values.write || positionals.length === 0 || positionals.some((part) => name.includes(part));
const results = GROUPS.map(({ title, cases, mean }) => {
  const chosen = cases.filter(isChosen);
  if (chosen.length > 0) print(`\n### ${title}\n\n${tableHead(versions)}`);
  const rows = chosen.map((one) => {
    const row = { ...one, runs: nodes.map((node) => measure(one, node)) };
    print(tableRow(row));
    return row;
  });
  if (mean && rows.length === cases.length) print(meanRow(rows, mean));
  return rows;
});

if (values.write) {
  const page = `${root}/docs/performance.md`;
  const figures = lines.join('\n');
  fs.writeFileSync(
    page,
    fs.readFileSync(page, 'utf8').replace(/(<!-- figures -->\n)[^]*(<!-- end -->)/, `$1${figures}\n$2`),
  );
  fs.writeFileSync(`${root}/docs/performance.svg`, chart(results[0]));
}
