import { run } from '../../support/helpers';

test('past each limit a value is cut with a mark, within a small heap', () => {
  const code = `
    let wide = { a: 1 }; for (let i = 0; i < 30; i++) wide = { a: wide, b: wide, c: wide };
    let deep = {}; for (let i = 0; i < 1e5; i++) deep = { deep };
    for (const redact of [undefined, 'x']) {
      dispatchers.open('default', { type: 'callback', format: 'json', redact, callback(entry, d) {
        const line = d.format(entry); JSON.parse(line); console.log(line.length < 15e6, /\\[(\\d+ more \\w+|Too deep)\\]/.exec(line)?.[1].replace(/\\d+ /, '')); } });
      for (const v of ['x'.repeat(2e7), deep, new Array(1e9), new Set(Array(20000).keys()), wide]) report.notice('{v}', { v });
    }`;
  const { stdout, status } = run(code, { flags: ['--max-old-space-size=128'] });
  const marks = ['more characters', 'Too deep', 'more items', 'more items', 'more keys']
    .map((mark) => `true ${mark}\n`)
    .join('');
  expect([status, stdout]).toEqual([0, marks + marks]);
});
