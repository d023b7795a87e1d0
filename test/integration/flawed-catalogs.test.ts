import { execFileSync } from 'node:child_process';
import { entry, po } from '../support/catalogs';
import { run, scratch } from '../support/helpers';

const BODY = `${entry('a', 'A')}msgid "file"\nmsgid_plural "files"\nmsgstr[0] "form 0"\nmsgstr[1] "form 1"\n`;
const withRule = (rule: string) => po(BODY, 'UTF-8', rule);
const THEIRS = `gettext -d shop a; for n in 0 1 2 5; do printf ,; ngettext -d shop file files $n; done`;
const OURS = `dispatchers.close(); const shop = textdomain('shop', { lexicon: process.env.LEXICON });
  process.stdout.write([shop.__('a'), ...[0, 1, 2, 5].map((n) => shop.__n('file', 'files', n))].join());`;

// GNU gettext ignores LANGUAGE in the C locale, so it gets a real one.
let locales: string;
beforeAll(() => {
  locales = scratch();
  execFileSync('localedef', ['-i', 'en_US', '-f', 'UTF-8', `${locales}/en_US.UTF-8`]);
});

/** What GNU gettext shows, then what we show from the PO file, and from the MO file that msgfmt makes of it. */
function shown(content: string | Buffer, variables: Record<string, string> = { LANG: 'en_US.UTF-8' }) {
  const cwd = scratch({ 'po/shop/de.po': content, 'mo/de/LC_MESSAGES/shop.mo': '' });
  execFileSync('msgfmt', ['-o', 'mo/de/LC_MESSAGES/shop.mo', 'po/shop/de.po'], { cwd, stdio: 'pipe' });
  const env = { LOCPATH: locales, LANGUAGE: 'de', TEXTDOMAINDIR: 'mo', ...variables };
  return [
    execFileSync('sh', ['-c', THEIRS], { cwd, env: { ...process.env, ...env }, encoding: 'utf8' }),
    ...['po', 'mo'].map((LEXICON) => run(OURS, { cwd, env: { ...env, LEXICON } }).stdout),
  ];
}

test.each<[string, string | Buffer]>([
  ['a rule in JavaScript', withRule('nplurals = 2; plural = (n !== 1);')],
  ['half a rule', withRule('nplurals=3')],
  ['an unfilled rule', withRule('nplurals=INTEGER; plural=EXPRESSION;')],
  ['a rule out of range', withRule('nplurals=2; plural=n==1 ? 0 : n<5 ? 1 : 2;')],
  ['a rule without its last semicolon', withRule('nplurals=2; plural=n>1')],
  ['a comment in another charset', Buffer.from(`# Jörg\n${po(BODY)}`, 'latin1')],
  [
    'a header in another charset',
    Buffer.from(po(BODY).replace('"Plural', '"Last-Translator: Jörg\\n"\n$&'), 'latin1'),
  ],
  ['UTF-8 declared as Latin-1', po(BODY + entry('b', 'Größe'), 'ISO-8859-1')],
  [
    'a Windows code page declared as Latin-1',
    Buffer.from(po(BODY + entry('b', '\x84x'), 'ISO-8859-1'), 'latin1'),
  ],
  ['a line joined by a backslash', po(BODY.replace('form 1', 'form \\\n1'))],
])('a catalog with %s shows what it does in GNU gettext', (_, content) => {
  const [theirs, ...ours] = shown(content);
  expect([theirs.slice(0, 6), ...ours]).toEqual(['A,form', theirs, theirs]);
});

test.each<Record<string, string>>([
  { LC_ALL: 'C' },
  { LC_MESSAGES: 'POSIX', LANG: 'en_US.UTF-8' },
  { LANG: 'C' },
])('%j gives the source text, as in GNU gettext', (variables) =>
  expect(shown(po(BODY), variables)).toEqual(Array(3).fill('a,files,file,files,files')),
);
