// Whatever is within the limits runs in a heap of 128 MB.
import { run } from '../../support/helpers';

const PRELUDE = `
  const long = (piece) => Buffer.from(piece.repeat(Math.floor((4 * 2 ** 20 - 1) / piece.length)) + '…').toString();
  const to = require('os').devNull;
  const everywhere = (text) => report.alert(text, undefined, { context: { text }, cause: new Error(text) });`;

function inSmallHeap(options: object, code: string) {
  const { status, stdout, stderr } = run(
    `${PRELUDE}
    const file = dispatchers.open('default', { type: 'file', to, ...${JSON.stringify(options)} });
    ${code};
    dispatchers.flush().then(() => console.log(file.stats.written > 0 && file.stats.dropped === 0));`,
    { flags: ['--max-old-space-size=128'] },
  );
  return { status, stdout, stderr: stderr.slice(0, 300) };
}

const ENDS_WELL = { status: 0, stdout: 'true\n', stderr: '' };

test.each(['text', 'json', 'logfmt', 'pretty'])('texts full of control characters, in %s', (format) => {
  const code = `for (const piece of ['\\0', '\\n']) {
    everywhere(long(piece));
    report.notice('{a}', { a: long(piece), b: [long(piece)] });
  }`;
  expect(inSmallHeap({ format }, code)).toEqual(ENDS_WELL);
});

test.each(['logfmt', 'ecs', 'gcp'])('texts full of quotes, in %s', (format) => {
  const code = `const text = long('"');
    report.alert('{text}', { text }, { context: { text }, cause: Object.assign(new Error('x'), { text }) })`;
  expect(inSmallHeap({ format }, code)).toEqual(ENDS_WELL);
});

test('many members under long keys, in logfmt', () => {
  const code = `let value = { ...Array(9000).fill(1) };
    for (let i = 0; i < 28; i++) value = { ['k'.repeat(1900)]: value };
    report.notice('x', value)`;
  expect(inSmallHeap({ format: 'logfmt' }, code)).toEqual(ENDS_WELL);
});

test('the starts of long texts, and functions that can reach much, in a backlog', () => {
  const code = `for (let i = 0; i < 100; i++) {
      const body = JSON.stringify('x'.repeat(2e6));
      report.trace(body.slice(0, 40), { start: body.slice(1, 41), job: { retry: () => body } });
      report.trace(new Error(body.slice(0, 40)));
      report.trace('x', {}, report.try(() => report.error('{start}', { start: body.slice(0, 40) })).died);
    }
    report.alert('x')`;
  expect(inSmallHeap({ backlog: 300 }, code)).toEqual(ENDS_WELL);
});

test('texts full of what rules and masks look for', () => {
  const code = `for (const piece of ['4 ', 'a@b.cc ', 'eyJ ', 'pin=1&', '//a:b@ ', 'x'])
    report.notice('x', { request: { headers: {}, url: long(piece) } });
    report.notice('x', { request: { headers: {}, body: '[' + long('{},') } });
    __x('{a}', { a: long('<') }).toHTML()`;
  expect(inSmallHeap({ redact: 'pin', mask: 'credentials,card,email,/x/' }, code)).toEqual(ENDS_WELL);
});

test('templates full of placeholders', () => {
  const code = `report.notice(long('{a}'), { a: 1 });
    for (let i = 0; i < 500; i++) report.notice(i + '{a=}'.repeat(495), {})`;
  expect(inSmallHeap({}, code)).toEqual(ENDS_WELL);
});

test('many long keys, and many large reports in a backlog', () => {
  const code = `for (let i = 0; i < 4000; i++) report.notice('x', { [i + '\\0'.repeat(1990) + 'k']: 1 });
    const rows = Array.from({ length: 10_000 }, (_, id) => ({ id, tags: [{}, {}, {}, {}, {}] }));
    for (let i = 0; i < 40; i++) report.trace('x', { rows })`;
  expect(inSmallHeap({ format: 'json', backlog: true }, code)).toEqual(ENDS_WELL);
});
