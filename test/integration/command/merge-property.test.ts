// For any catalogs that GNU gettext accepts, and any source, extract leaves catalogs that it accepts and that show the same.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { textdomain } from '../../../src/index';
import { command } from '../../cli/support';
import { po } from '../../support/catalogs';
import { scratch } from '../../support/helpers';

const LOCALES = ['de', 'de_AT'];
const quoted = JSON.stringify;

// There are few words, so that entries and calls often differ in white space only. "file" has a plural.
const space = fc.constantFrom('', '', '', ' ', '\n', '\xa0');
const message = fc.record({
  word: fc.constantFrom('open', 'file', ''),
  before: space,
  after: space,
  context: fc.constantFrom(undefined, undefined, undefined, 'menu'),
});
type Message = typeof message extends fc.Arbitrary<infer T> ? T : never;
const msgidOf = ({ before, word, after }: Message) => before + word + after;
const pluralOf = ({ before, word, after }: Message) =>
  word === 'file' ? `${before}files${after}` : undefined;

const entry = fc.record({
  message,
  choice: fc.constantFrom(undefined, undefined, undefined, '', 'gender=female'),
  state: fc.constantFrom('done', 'done', 'done', 'half', 'empty', 'fuzzy', 'obsolete'),
  comment: fc.constantFrom('', '# mine\n', '#: a.js:3\n', '#: gone.js\n'),
});
type Entry = typeof entry extends fc.Arbitrary<infer T> ? T : never;
const msgctxtOf = ({ message: { context }, choice }: Entry) =>
  choice === undefined ? context : [context, choice].filter(Boolean).join(' ');

function entryText(one: Entry, mark: string): string {
  const { message, state, comment } = one;
  const [msgctxt, msgid, plural] = [msgctxtOf(one), msgidOf(message), pluralOf(message)];
  // msgfmt wants a live translation to have the line breaks at the ends that its msgid has. An obsolete one breaks
  // that rule, so that it must return as fuzzy: a sound one rightly returns and is shown.
  const [start, end] =
    state === 'obsolete' ? ['\n', ''] : [/^\n/, /\n$/].map((edge) => (edge.test(msgid) ? '\n' : ''));
  const text = (form: number) =>
    quoted(
      state === 'empty' || (state === 'half' && form === 1 && !start && !end)
        ? ''
        : `${start} ${mark}.${form} ${end}`,
    );
  const lines = [
    ...(msgctxt === undefined ? [] : [`msgctxt ${quoted(msgctxt)}`]),
    `msgid ${quoted(msgid)}`,
    ...(plural
      ? [`msgid_plural ${quoted(plural)}`, `msgstr[0] ${text(0)}`, `msgstr[1] ${text(1)}`]
      : [`msgstr ${text(0)}`]),
  ].map((line) => `${state === 'obsolete' ? '#~ ' : ''}${line}\n`);
  return `${comment}${state === 'fuzzy' ? '#, fuzzy\n' : ''}${lines.join('')}`;
}

const catalog = fc.uniqueArray(
  entry.filter(({ message }) => msgidOf(message) !== ''),
  { selector: (one) => quoted([msgctxtOf(one), msgidOf(one.message)]), maxLength: 40, size: 'max' },
);

function callOf(one: Message): string {
  const [msgid, plural] = [quoted(`${msgidOf(one)}{<gender}`), quoted(pluralOf(one))];
  const call = plural
    ? `__npx(${quoted(one.context ?? '')}, ${msgid}, ${plural}, n)`
    : `__px(${quoted(one.context ?? '')}, ${msgid})`;
  return `// TRANSLATORS: as in C:\\\n${call};\n`;
}

function shown(cwd: string, calls: Message[]): string[] {
  const { __px, __npx } = textdomain('shop', { lexicon: `${cwd}/po` });
  return calls.flatMap((one) =>
    [{}, { gender: 'female' }].flatMap((context) => {
      const [msgid, plural] = [`${msgidOf(one)}{<gender}`, pluralOf(one)];
      const messages = plural
        ? [1, 2].map((count) => __npx(one.context ?? '', msgid, plural, count, {}, { context }))
        : [__px(one.context ?? '', msgid, {}, { context })];
      return messages.flatMap((each) => LOCALES.map((locale) => each.toString(locale)));
    }),
  );
}

const complaints = (cwd: string) =>
  LOCALES.map((locale) =>
    spawnSync('msgfmt', ['-o', '-', `po/${locale}.po`], { cwd }).stderr.toString(),
  ).join('');

test('msgfmt accepts what extract writes, each message shows what it did, and a second run changes nothing', async () => {
  const options = fc.subarray(['--no-cleanup', '--no-location']);
  const calls = fc.array(message, { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(catalog, catalog, calls, options, async (de, at, calls, options) => {
    const cwd = scratch({ 'a.js': calls.map(callOf).join(''), 'po/de.po': '' });
    for (const [index, entries] of [de, at].entries()) {
      const body = entries.map((one, number) => entryText(one, `${LOCALES[index]} ${number}`)).join('\n');
      fs.writeFileSync(`${cwd}/po/${LOCALES[index]}.po`, po(body));
    }
    expect(complaints(cwd)).toBe('');
    const before = shown(cwd, calls);
    const extract = () =>
      command(['extract', '--lexicon=po', '--context=gender=female', ...options], { cwd });

    expect((await extract()).status).toBe(0);
    expect(complaints(cwd)).toBe('');
    expect(shown(cwd, calls)).toEqual(before);
    expect((await extract()).stdout).not.toContain('wrote');
  });
  await fc.assert(property, { seed: 26, numRuns: 100 });
});
