// What is stored for a visitor reads as the log does, and holds nothing else.
import { __, __mf, __n, __x, Message, report, textdomain } from '../../src/index';
import { collect } from '../support/helpers';

Message.addModifier('NAME', (user: any) => user.name.toUpperCase());
Message.addModifier('AMOUNT', (price: any) => price.amount);
Message.addModifier('LAST', (value) => String(value).slice(-2));
Message.addModifier('KM', (value, _, locale) => `${(value as number).toLocaleString(locale)} km`);

const user = { name: 'ann', hash: 'HIDDEN' };
const stored = (message: Message) => JSON.stringify(message.trimmed());

test.each<[string, unknown]>([
  ['{v NAME}', user],
  ['{v NAME%5s} {v.name} {v NAME EL(2)}', user],
  ['{v AMOUNT CURRENCY(EUR)}', { amount: 5, cost: 'HIDDEN' }],
  ['{v LAST}', 'HIDDEN-12'],
  ['{v LAST}', 4111_1111_12],
  ['{v EL(4)}', 'abc-HIDDEN'],
  ['{v%.3s}', 'abc-HIDDEN'],
  ['{v CHOP(8) HTML}', '<a>-HIDDEN'],
  ['{v UNKNOWN(10)}', user],
  ['{v YEAR}', new Date('1990-04-11T11:11:11Z')],
  ['{v NOPE}', user],
  ['{v}', new URL('ftp://ann:HIDDEN@host/')],
  ['{v}', { headers: { cookie: 'HIDDEN' } }],
  ['{v}', [[1, 2], new Error('no'), __x('{u NAME}', { u: user })]],
  ['{v LIST}', new Set(['a', 'b'])],
  ['{v LIST}', Object.assign(['a', 'b'], { toJSON: () => ['a', 'b'] })],
  ['{v DATETIME}', { toJSON: () => '2020-02-03T04:05:06Z' }],
  ['{v LIST}, {v}, {v EL(3)}', ['abc', 'd']],
  ['{v EL(3)//none}', null],
])('%s of %p', (template, v) => {
  const seen = collect();
  const message = __x(template, { v });
  report.notice(message);
  expect(`notice: ${Message.fromJSON(stored(message))}`).toBe(seen.lines[0].replace(/( v=.*)?\n/, ''));
  expect(stored(message)).not.toMatch(/HIDDEN|4111|11:11/);
});

test('the same holds for plurals, parts and MessageFormat', () => {
  const url = new URL('ftp://ann:HIDDEN@host/');
  const message = __n('one', '{_count} of {user NAME}', 2, { user }).concat(
    ' ',
    __mf('{$url}', { url, user }),
  );
  expect(String(Message.fromJSON(stored(message)))).toBe('2 of ANN ftp://ann:[REDACTED]@host/');
  expect(stored(message)).not.toContain('HIDDEN');
});

test('what follows the locale is still formatted for each reader', () => {
  const message = __x('{n NUMBER}, {n KM}, {price AMOUNT CURRENCY(EUR)}', {
    n: 1234.5,
    price: { amount: 5 },
  });
  expect(Message.fromJSON(stored(message)).toString('de')).toBe('1.234,5, 1.234,5 km, 5,00\u00a0€');
});

test('a translation may have other modifiers', () => {
  const translator = () => 'am {day DT(d.M.)} für {user NAME}, {n%.1f}';
  const domain = textdomain('trimmed', { translator });
  const values = { day: new Date(2024, 1, 9), user, n: 1.26 };
  const message = domain.__x('on {day DT(MMM d)} for {user NAME}, {n%d}', values);
  expect(Message.fromJSON(JSON.stringify(message.trimmed('de'))).toString('de')).toBe('am 9.2. für ANN, 1.3');
});

test('an object that a context marker names is not stored', () => {
  expect(stored(__x('{name<user} left', { name: 'ann' }, { context: { user } }))).not.toContain('HIDDEN');
});

test('HTML is escaped once', () => {
  const message = Message.fromJSON(stored(__x('{a EL(3) HTML}', { a: '&&&&' })));
  expect([String(message), message.toHTML()]).toEqual(['&amp;&amp;…', '&amp;&amp;…']);
});

test('trimming again changes nothing, and a new value goes through its modifier', () => {
  const trimmed = __x('{user NAME}', { user }).concat(__('!')).trimmed();
  expect(stored(trimmed)).toBe(JSON.stringify(trimmed));
  expect(String(trimmed.clone({ user: { name: 'bob' } }))).toBe('BOB!');
});

test('a rule hides what a modifier gave', () => {
  const seen = collect({ redact: 'name' });
  report.notice(__x('{name EL(3)}', { name: 'Annabel' }).trimmed());
  expect(seen.lines[0]).not.toContain('An');
});
