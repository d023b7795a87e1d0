// examples/import with the files and flags that users give it. Each case needs a process.
import fs from 'node:fs';
import { cli, linesOf, node, ROOT, scratch } from '../../support/helpers';

const start = (args: string[], cwd: string, env = {}) =>
  node([`${ROOT}/examples/import/main.mjs`, ...args], { cwd, env });

test.each([
  [[], 'logs/import.jsonl'],
  [['--log', 'my log'], 'my log'],
])('it says where its log is: %j', (args, log) => {
  const cwd = scratch();
  expect(start(args, cwd).stderr).toContain(`notice: the log is in ${cwd}/${log}\n`);
  expect(linesOf(`${cwd}/${log}`)).not.toEqual([]);
});

test.each<[string | Buffer, number, RegExp]>([
  ['{"title":"A","price":1}\n{"title":\n', 0, /not a JSON object.* line=2\n.*one album worth 1.00/],
  [
    Buffer.from('\ufeffMy CDs\r\n\r\nPrice;Title;Artist;Year\r\n1,50;Ü;B;1999\r\n;;;\r\n', 'utf16le'),
    0,
    /^notice: imported one album worth 1.50\nnotice: the log .*\n$/,
  ],
  [Buffer.from('title,artist,year,price\nÜ,b,1999,1', 'latin1'), 1, /not utf-8 text; name its encoding/],
  [
    '[\n {"Title": "A", "price": 1.5},\n null,\n {"title": "B"}\n]',
    0,
    /not a JSON object item=2\n.*price.* item=3\n.*one album worth 1.50/,
  ],
  ['[{"price":"free"}]', 0, /^mistake: .* field=title item=1\nmistake: .* field=price item=1\nnotice: /],
  ['[]', 0, /imported 0 albums/],
  ['[{"title":"A","price":1},', 1, /^error: in is not valid JSON; /],
  ['{\n"albums": []\n}', 1, /^error: in is not a JSON array of albums/],
  ['[My CDs]\ntitle,artist,year,price\nA,B,1999,2', 0, /one album worth 2.00/],
  ['a,b\n1,2', 1, /no header with the columns title, artist/],
])("a user's file: %#", (content, status, output) => {
  expect(start(['in'], scratch({ in: content }))).toMatchObject({
    status,
    stderr: expect.stringMatching(output),
  });
});

test.each(['albums.json', 'albums.jsonl'])('the sample %s', (name) => {
  expect(start([`${ROOT}/examples/import/${name}`], scratch()).stderr).toContain('2 albums worth 21.25');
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
