import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { textdomain } from '../../src/index';
import { parsePo } from '../../src/node/catalogs/po';
import { cli, collect, read, ROOT, scratch } from '../support/helpers';

const SOURCE = `// TRANSLATORS: a note
__n('a file', '{_count} files', n); __p('menu', 'Say "hi"\\n\\tto \\\\ ü'); __mf('{$n} left'); __x('{n<gender} ${'long '.repeat(40)}', { n });`;

function msgfmt(...args: string[]) {
  const { status, stderr, error } = spawnSync('msgfmt', args, { encoding: 'utf8' });
  expect([error, status, stderr]).toEqual([undefined, 0, '']);
}

test.each(['pl', 'ru', 'ar', 'ja'])(
  'msgfmt accepts what we write for %s, and GNU gettext looks up the same forms',
  (locale) => {
    const cwd = scratch({ 'a.js': `${SOURCE} __('soon gone');` });
    const extract = () => cli(['extract', '--locale', locale, '--context', 'gender=male,female'], { cwd });
    extract();
    const file = `${cwd}/messages/default/${locale}.po`;
    fs.writeFileSync(
      file,
      read(file)
        .replace(/msgstr\[(\d)\] ""/g, 'msgstr[$1] "форма $1"')
        .replace(/(gone"\nmsgstr) ""/, '$1 "x"'),
    );
    fs.writeFileSync(`${cwd}/a.js`, SOURCE);
    extract();
    expect(read(file)).toContain('#~ msgid "soon gone"');
    msgfmt('-o', '/dev/null', `${cwd}/messages/default/default.pot`);

    for (const endianness of ['little', 'big']) {
      const lexicon = scratch({ [`${locale}/LC_MESSAGES/shop.mo`]: '' });
      msgfmt('--check', `--endianness=${endianness}`, '-o', `${lexicon}/${locale}/LC_MESSAGES/shop.mo`, file);
      // GNU gettext ignores LANGUAGE in the C locale, so it gets a real one that is made here.
      execFileSync('localedef', ['-i', 'en_US', '-f', 'UTF-8', `${cwd}/en_US.UTF-8`]);
      const env = {
        ...process.env,
        LOCPATH: cwd,
        LC_ALL: 'en_US.UTF-8',
        LANGUAGE: locale,
        TEXTDOMAINDIR: lexicon,
      };
      const loop = `for n in $(seq 0 200); do ngettext -d shop 'a file' '{_count} files' $n; echo; done`;
      const theirs = execFileSync('sh', ['-c', loop], { env, encoding: 'utf8' }).trimEnd().split('\n');
      const { __n } = textdomain('shop', { lexicon });
      expect(theirs.map((_, n) => __n('a file', '{_count} files', n).toString(locale))).toEqual(theirs);
      expect([theirs.length, new Set(theirs).size, theirs[1].startsWith('форма')]).toEqual([
        201,
        { pl: 3, ru: 3, ar: 6, ja: 1 }[locale],
        true,
      ]);
    }
  },
);

test("msgfmt accepts the examples' catalogs", () => {
  for (const name of ['import/messages/import', 'web/messages/shop'])
    msgfmt('--check', '-o', '/dev/null', `${ROOT}/examples/${name}/de.po`);
});

test("Debian's own MO files load, and translate as msgunfmt reads them", () => {
  const seen = collect();
  const lexicon = '/usr/share/locale';
  const { __, __p } = textdomain('gettext-tools', { lexicon });
  const locales = fs
    .readdirSync(lexicon)
    .filter((locale) => fs.existsSync(`${lexicon}/${locale}/LC_MESSAGES/gettext-tools.mo`));
  expect(locales).toEqual(expect.arrayContaining(['de', 'ja', 'ko', 'pl', 'pt_BR', 'zh_CN']));
  for (const locale of locales) {
    const text = execFileSync(
      'sh',
      ['-c', 'msgunfmt "$0" | msgconv -t UTF-8', `${lexicon}/${locale}/LC_MESSAGES/gettext-tools.mo`],
      { stdio: 'pipe' },
    );
    const entries = parsePo(text, locale).entries.filter(
      ({ msgid, msgstr, plural }) => !plural && !/\{|<PRI|%I/.test(msgid + msgstr[0]),
    );
    const ours = entries.map(({ msgctxt, msgid }) =>
      (msgctxt ? __p(msgctxt, msgid) : __(msgid)).toString(locale),
    );
    // A catalog that is UTF-8 under a Latin-1 header comes out of GNU's tools garbled. We use only its ASCII.
    const isGarbled = /Ã[\x80-\xbf]/.test(String(text));
    expect(ours).toEqual(
      entries.map(({ msgid, msgstr }) => (isGarbled && /[^ -~\s]/.test(msgstr[0]) ? msgid : msgstr[0])),
    );
    expect(seen.lines.splice(0)).toEqual(isGarbled ? [expect.stringContaining('but written in UTF-8')] : []);
  }
  expect(__('memory exhausted').toString('de_DE.UTF-8')).toMatch(/speicher/i);
});
