import fc from 'fast-check';
import { checkAccept, REASONS } from '../../src/entry/reasons';

test('a list of ranges is the union of its ranges, however it is written', () => {
  const range = fc.tuple(fc.nat(10), fc.nat(10)).map(([a, b]) => [Math.min(a, b), Math.max(a, b)]);
  const property = fc.property(fc.array(range, { minLength: 1 }), (ranges) => {
    const terms = ranges.map(
      ([low, high]) => `${REASONS[low]} - ${high === 10 ? '' : REASONS[high].toLowerCase()}`,
    );
    const expected = REASONS.reduce(
      (mask, _, rank) => mask | (Number(ranges.some(([a, b]) => a <= rank && rank <= b)) << rank),
      0,
    );
    expect([checkAccept(terms, 'accept'), checkAccept(terms.join(', '), 'accept')]).toEqual([
      expected,
      expected,
    ]);
  });
  fc.assert(property, { seed: 5 });
});

test('any text gives a set of reasons, or says what is accepted', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom('INFO', 'ALL', 'panic', '-', ',', ' ', 'x') }),
    (text) => {
      try {
        return checkAccept(text, 'accept') >>> REASONS.length === 0;
      } catch (error) {
        return /^accept: .*; use a/.test((error as TypeError).message);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
