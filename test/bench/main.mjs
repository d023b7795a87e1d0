// npm run bench -- [part of a case's name] [--rounds 5] [--node PATH]... [--write]
// Each --node adds a column for that executable. With --write, the figures and the chart in docs/ are replaced.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { GROUPS } from './cases.mjs';
import { chart, meanRow, tableHead, tableRow } from './results.mjs';
import { takeTurns } from './turns.mjs';

const options = {
  rounds: { type: 'string', default: '5' },
  node: { type: 'string', multiple: true, default: [] },
  write: { type: 'boolean' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const root = `${import.meta.dirname}/../..`;

/** For each round, each contender's figure. */
async function measure({ contenders, count = 0, rounds = Number(values.rounds) }, node) {
  const figures = [];
  for (let round = 0; round < rounds; round++) {
    const names = round % 2 ? Object.keys(contenders).toReversed() : Object.keys(contenders);
    const start = [node, '--expose-gc', '--no-warnings', `${import.meta.dirname}/one.mjs`];
    const own = await takeTurns(
      names.map((name) => ({ command: [...start, contenders[name], count], cwd: root })),
    );
    figures.push(Object.fromEntries(names.map((name, index) => [name, own[index]])));
  }
  return figures;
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
const results = [];
for (const { title, cases, hasMean } of GROUPS) {
  const rows = cases.filter(isChosen).map((one) => ({ ...one, runs: [] }));
  if (rows.length > 0) print(`\n### ${title}\n\n${tableHead(versions)}`);
  for (const row of rows) {
    for (const node of nodes) row.runs.push(await measure(row, node));
    print(tableRow(row));
  }
  if (hasMean && rows.length === cases.length) print(meanRow(rows));
  results.push(rows);
}

if (values.write) {
  const page = `${root}/docs/performance.md`;
  const figures = lines.join('\n');
  fs.writeFileSync(
    page,
    fs.readFileSync(page, 'utf8').replace(/(<!-- figures -->\n)[^]*(<!-- end -->)/, `$1${figures}\n$2`),
  );
  fs.writeFileSync(`${root}/docs/performance.svg`, chart(results[0]));
}
