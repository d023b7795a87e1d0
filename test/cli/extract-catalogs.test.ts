// What extract does to catalogs that other people and tools have written.
import fs from 'node:fs';
import { entry, po } from '../support/catalogs';
import { entries, ids } from '../support/extract';
import { read, scratch } from '../support/helpers';
import { command } from './support';

const DE = 'messages/default/de.po';
const obsolete = (msgid: string, msgstr: string) => `#~ msgid "${msgid}"\n#~ msgstr "${msgstr}"\n\n`;

/** Runs extract on one source file and a German catalog. */
async function extracted(source: string, catalog: string | Buffer, ...args: string[]) {
  const cwd = scratch({ 'src/a.js': source, [DE]: catalog });
  expect(await command(['extract', ...args], { cwd })).toMatchObject({ status: 0, stderr: '' });
  return { cwd, text: read(`${cwd}/${DE}`), entries: entries(cwd, 'default/de.po') };
}

describe('white space around a msgid', () => {
  test('stays where a catalog has it', async () => {
    const { cwd, entries } = await extracted(
      `__('Total: '); __('new ')`,
      po(entry('Total: ', 'Total : ') + obsolete('Total:', 'Summe:')),
    );
    expect(ids(cwd)).toEqual(['Total: ', 'new']);
    expect(entries[0].msgstr).toEqual(['Total : ']);
  });

  test('gives both entries while a catalog relies on the one without it', async () => {
    const cwd = scratch({
      'a.js': `__('a ')`,
      [DE]: po(entry('a ', 'A ')),
      'messages/default/fr.po': po(entry('a', 'A')),
    });
    await command(['extract'], { cwd });
    expect(ids(cwd)).toEqual(['a ', 'a']);
  });

  test('makes a translation fuzzy when the source loses it', async () => {
    const { entries } = await extracted(`__('a')`, po(entry('a\\n', 'A\\n')));
    expect(entries).toMatchObject([{ msgid: 'a', msgstr: ['A'], flags: ['fuzzy'] }]);
  });
});

test('duplicates are joined, and the spare translation becomes a comment', async () => {
  const body = `${entry('a', 'A')}# mine\n${obsolete('a', 'old')}${obsolete('b', 'B')}${obsolete('b', 'B')}`;
  expect((await extracted(`__('a')`, po(body))).entries).toMatchObject([
    { msgid: 'a', msgstr: ['A'], comments: ['mine', 'msgstr[0] "old"'] },
    { msgid: 'b', msgstr: ['B'], comments: [], isObsolete: true },
  ]);
});

describe('a run that changes no message', () => {
  const body = `#: src/a.js:7\nmsgid "b"\nmsgstr ""\n"Grö" "ße"\n\n#: gone.js:1\n${obsolete('c', '')}#: src/a.js:9\n${entry('a', 'A')}`;
  const catalog = Buffer.from(po(body, 'ISO-8859-1'), 'latin1');

  test('leaves order, layout, charset and line numbers alone', async () => {
    const { cwd } = await extracted(`__('a'); __('b')`, catalog);
    expect(fs.readFileSync(`${cwd}/${DE}`)).toEqual(catalog);
    fs.writeFileSync(`${cwd}/src/a.js`, `\n\n__('b');\n__('a'); __('b')`);
    expect((await command(['extract'], { cwd })).stdout).toMatch(/^(unchanged .*\n){2}$/);
  });

  test('renews the line numbers if they are asked for', async () => {
    const { entries } = await extracted(`__('a'); __('b')`, catalog, '--add-location', 'src');
    expect(entries.map((one) => one.references)).toEqual([['src/a.js:1'], ['src/a.js:1']]);
  });
});

test.each([
  ['#: src/a.js:5\n', [], '#: src/a.js:1 src/a.js:2\n'],
  ['#: src/a.js\n', [], '#: src/a.js\n'],
  ['', [], ''],
  ['#: ../../src/a.js:5\n', [], '#: ../../src/a.js:1 ../../src/a.js:2\n'],
  ['#: src/a.js:5\n#: src/a.js:6\n', [], '#: src/a.js:1\n#: src/a.js:2\n'],
  ['#: src/a.js:5\n', ['--add-location=file'], '#: src/a.js\n'],
  ['#: src/a.js:5\n', ['--add-location', 'never'], ''],
  ['#: src/a.js:5\n', ['--no-location'], ''],
  ['', ['--add-location=full'], '#: src/a.js:1 src/a.js:2\n'],
])('references such as %j with %j become %j', async (before, args, after) => {
  const { text } = await extracted(`__('a'); __('new');\n__('a')`, po(before + entry('a', 'A')), ...args);
  expect(text).toContain(`\n\n${after}msgid "a"`);
});

test('a sorted catalog stays sorted', async () => {
  const letters = [...'abcdefgh'];
  const source = ['b2', ...letters.toReversed()].map((letter) => `__('${letter}');`).join('');
  const { entries } = await extracted(source, po(letters.map((letter) => entry(letter, 'x')).join('')));
  expect(entries.map((one) => one.msgid).join(' ')).toBe('a b b2 c d e f g h');
});

test("a reference to a file of another tool's kind stays", async () => {
  const cwd = scratch({
    'a.js': `__('a'); __('new')`,
    'b.ui': '',
    [DE]: po(`#: a.js:9 b.ui:4 gone.ui:1\n${entry('a', 'A')}`),
  });
  expect((await command(['extract'], { cwd })).stderr).toBe('');
  expect(entries(cwd, 'default/de.po')[0].references).toEqual(['a.js:1 b.ui:4']);
});

test('line ends are kept, and a new catalog gets those of the others', async () => {
  const { cwd, text } = await extracted(
    `__('new')`,
    po(entry('a', 'A')).replaceAll('\n', '\r\n'),
    '--locale=fr',
  );
  expect(text).toContain('msgid "new"\r\n');
  expect(text + read(`${cwd}/messages/default/fr.po`)).not.toMatch(/[^\r]\n/);
});

test('--from-code names the charset of the sources that are not UTF-8', async () => {
  const cwd = scratch({
    'a.js': Buffer.from(`__('Größe')`, 'latin1'),
    'b.njk': Buffer.from(`{{ loc('Maß') }}`, 'latin1'),
    'c.js': `__('Länge')`,
  });
  await command(['extract', '--from-code=ISO-8859-1'], { cwd });
  expect(ids(cwd)).toEqual(['Größe', 'Maß', 'Länge']);
});

test.each([
  [['--from-code=klingon'], /--from-code: "klingon" is not accepted/],
  [['--add-location=line'], /one of full, file, never/],
  [['--add-location', '--no-location'], /does not go with/],
])('%j is refused', async (args, problem) => {
  expect(await command(['extract', ...args], { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(problem),
  });
});

test('an untranslated plural gets the number of forms that a corrected header asks for', async () => {
  const { cwd, text } = await extracted(`__n('one', 'many', n)`, po(''));
  fs.writeFileSync(`${cwd}/${DE}`, text.replace('nplurals=2', 'nplurals=3'));
  await command(['extract'], { cwd });
  expect(entries(cwd, 'default/de.po')[0].msgstr).toEqual(['', '', '']);
});

test("another tool's references may start from a folder above the catalogs", async () => {
  const cwd = scratch({
    'app/a.js': `__('a')`,
    'app/ui/main.xml': '<label>b</label>',
    'app/po/de.po': po(`#: ui/main.xml:1\n${entry('b', 'B')}#: a.js:2\n${entry('gone', 'Weg')}`),
  });
  const { stderr } = await command(['extract', '--lexicon=app/po'], { cwd });
  expect(stderr).toContain('ui/main.xml: its translations are kept');
  expect(read(`${cwd}/app/po/de.po`).match(/^(#~ )?msgid ".+"/gm)).toEqual([
    'msgid "a"',
    'msgid "b"',
    '#~ msgid "gone"',
  ]);
});

describe('catalogs such as po/de.po', () => {
  const source = `__('a'); textdomain('shop').__('b')`;

  test('get the messages of all domains, with the template and new catalogs beside them', async () => {
    const cwd = scratch({ 'a.js': source, 'po/de.po': po(entry('b', 'B')) });
    await command(['extract', '--lexicon=po', '--locale=fr'], { cwd });
    expect(fs.readdirSync(`${cwd}/po`)).toEqual(['de.po', 'default.pot', 'fr.po']);
    expect(read(`${cwd}/po/de.po`)).toContain(`${entry('a', '')}msgid "b"\nmsgstr "B"\n`);
  });

  test('are not started for a template whose catalogs are in folders', async () => {
    const template = po(entry('b', ''));
    const cwd = scratch({ 'a.js': source, 'po/shop.pot': template, 'po/de/shop.po': po(entry('b', 'B')) });
    await command(['extract', '--lexicon=po'], { cwd });
    expect(read(`${cwd}/po/shop.pot`)).toBe(template);
    expect(read(`${cwd}/po/default/default.pot`)).toContain('msgid "a"');
  });

  test("use the project's own template, and keep its header", async () => {
    const cwd = scratch({ 'a.js': source, 'po/app.pot': `# Our licence\n${po('')}` });
    await command(['extract', '--lexicon=po', '--locale=fr'], { cwd });
    expect(fs.readdirSync(`${cwd}/po`)).toEqual(['app.pot', 'fr.po']);
    expect(read(`${cwd}/po/app.pot`)).toMatch(/^# Our licence\n[^]*msgid "b"/);
  });

  test("may start as an empty file, which gets the language's plural rule", async () => {
    const cwd = scratch({ 'a.js': `__n('a', 'b', 1)`, 'po/pl.po': '' });
    await command(['extract', '--lexicon=po'], { cwd });
    expect(read(`${cwd}/po/pl.po`)).toMatch(/nplurals=3[^]*msgstr\[2\]/);
  });
});
