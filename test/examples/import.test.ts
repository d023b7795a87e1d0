import fs from 'node:fs';
import { cli, linesOf, node, ROOT, scratch } from '../support/helpers';

const start = (args: string[], cwd: string, env = {}) =>
  node([`${ROOT}/examples/import/main.mjs`, ...args], { cwd, env });

test('the console speaks German while the JSON log stays English', () => {
  const cwd = scratch();
  const { status, stderr } = start([], cwd, { LC_MESSAGES: 'de_DE.utf8' });
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(
      /^Irrtum: der Titel fehlt field=title line=4\n[^]*Hinweis: 4 Alben im Wert von 42.50/,
    ),
  ]);
  expect(linesOf(`${cwd}/logs/import.jsonl`).map((line) => JSON.parse(line).msg)).toContain(
    'the title is missing',
  );
});

test.each(['albums.json', 'albums.jsonl'])('the sample %s', (name) => {
  expect(start([`${ROOT}/examples/import/${name}`], scratch()).stderr).toContain('2 albums worth 21.25');
});

test('a missing file ends with one line and the system error number', () => {
  expect(start(['none'], scratch())).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^fault: cannot read none; ENOENT.*\n$/),
  });
});

test.each([
  ['import', 'import'],
  ['web', 'shop'],
])('the catalogs of examples/%s translate all of its source', (example, domain) => {
  const cwd = scratch();
  fs.cpSync(`${ROOT}/examples/${example}`, cwd, { recursive: true });
  expect(cli(['extract', '--domain', domain], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(cli(['check', '--strict'], { cwd }).status).toBe(0);
});
