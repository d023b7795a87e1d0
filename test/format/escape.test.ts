import { escapeText, unicodeEscape } from '../../src/support/escape';

test.each([
  ['a control character', 'a\x01\x9fb', 'a\\x01\\x9fb'],
  ['a mark that reverses text', 'a\u202eb', 'a\\u202eb'],
  ['a line break', 'a\nb', 'a\n    b'],
  ["a line break of Windows'", 'a\r\nb', 'a\n    b'],
  ['a last line break', 'a\n', 'a'],
  ["a last line break of Windows'", 'a\r\n', 'a'],
])('%s cannot act in text', (_, given, shown) => {
  expect(escapeText(given)).toBe(shown);
});

test('a long text is escaped as a short one is', () => {
  expect(escapeText(`${'ab\x1b\r\n'.repeat(12_000)}end`)).toBe(`${'ab\\x1b\n    '.repeat(12_000)}end`);
});

test('an escape has four digits', () => {
  expect(unicodeEscape('é')).toBe('\\u00e9');
});
