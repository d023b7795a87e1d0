import fs from 'node:fs';
import { launch, read, scratch } from '../../support/helpers';

const NAMES: string[] = require('./set-ups.cjs');

/** All that the set-up wrote: to stdout, to stderr and to files. */
async function outputOf(from: string, name: string) {
  const cwd = scratch();
  const { child, ended } = launch(process.execPath, [`${__dirname}/set-ups.cjs`, from, name], { cwd });
  const { status, stdout, stderr } = await ended;
  const files = (fs.readdirSync(cwd, { recursive: true }) as string[]).filter((file) =>
    file.endsWith('.log'),
  );
  const texts = {
    stdout,
    stderr,
    ...Object.fromEntries(files.map((file) => [file, read(`${cwd}/${file}`)])),
  };
  const withoutPid = (text: string) => text.replaceAll(`pid":${child.pid},`, 'pid":0,');
  return { status, texts: Object.entries(texts).map(([place, text]) => [place, withoutPid(text)]) };
}

test.each(NAMES)('%s: the same bytes in the same places as with pino', async (name) => {
  const [theirs, ours] = await Promise.all([outputOf('pino', name), outputOf('reasonlog/pino', name)]);
  expect(theirs.status).toBe(0);
  expect(theirs.texts.some(([, text]) => text !== '')).toBe(true);
  expect(ours).toEqual(theirs);
});
