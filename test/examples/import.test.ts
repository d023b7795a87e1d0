import { linesOf, node, ROOT, scratch } from '../support/helpers';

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

test('a missing file ends with one line and the system error number', () => {
  expect(start(['none'], scratch())).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^fault: cannot read none; ENOENT.*\n$/),
  });
});
