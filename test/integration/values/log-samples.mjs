// Logs the real objects of one package in each position and format, and prints the records as JSON.
// It is a program of its own because some of the packages are ES modules, and jest's sandbox has other globals.
import { text } from 'node:stream/consumers';
import { dispatchers, report } from '../../../dist/index.js';
import * as databases from './databases.mjs';
import * as web from './web.mjs';

const POSITIONS = {
  values: (value) => report.warning('it failed', value),
  inside: (value) => report.warning('it failed', { value }),
  cause: (value) => report.warning('it failed', {}, { cause: value }),
};

const records = [];
let current;
for (const format of ['text', 'json']) {
  for (const redact of [undefined, ['pin']]) {
    const callback = (entry, dispatcher) =>
      records.push({
        ...current,
        format,
        isRedacted: !!redact,
        reason: entry.reason,
        line: dispatcher.format(entry),
      });
    dispatchers.open(`${format} ${redact}`, { type: 'callback', format, redact, callback });
  }
}
await dispatchers.close('default');

/** `facts` are what a person needs of it. In text an error that is the cause shows its message alone: the first. */
function log(sample, value, ...facts) {
  for (const [position, write] of Object.entries(POSITIONS)) {
    current = { sample, position, isError: value instanceof Error, facts };
    write(value);
  }
}

const { name, ...setting } = JSON.parse(await text(process.stdin));
await { ...web, ...databases }[name](log, setting);
process.stdout.write(JSON.stringify(records), () => process.exit());
