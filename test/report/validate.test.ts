import { inspect } from 'node:util';
import * as v from 'valibot';
import { z } from 'zod';
import { report, textdomain } from '../../src/index';
import { caught, collect, node, ROOT } from '../support/helpers';

const SCHEMAS = {
  zod: z.object({ name: z.string(), lines: z.array(z.object({ price: z.number() })) }),
  valibot: v.object({ name: v.string(), lines: v.array(v.object({ price: v.number() })) }),
};
const refusing = (...issues: any[]) => ({ '~standard': { validate: () => ({ issues }) } });

describe.each(Object.entries(SCHEMAS))('with %s', (_, schema) => {
  test('good input is returned, and nothing is reported', () => {
    const seen = collect();
    const order = { name: 'Ann', lines: [{ price: 1 }] };
    expect(report.validate(schema, order)).toEqual(order);
    expect(seen.lines).toEqual([]);
  });

  test('each issue is a MISTAKE with its field, and an ERROR follows', () => {
    const seen = collect();
    const error = caught(() => report.validate(schema, { name: 1, lines: [{ price: 1 }, { price: null }] }));
    expect(seen.reasons).toEqual(['MISTAKE', 'MISTAKE', 'ERROR']);
    expect(seen.entries.map((entry) => entry.field).sort()).toEqual(['lines.1.price', 'name', undefined]);
    expect(error).toMatchObject({ code: 'INVALID', status: 400, message: 'The input has 2 mistakes' });
    expect(error.stack.split('\n')[1]).toContain(__filename);
  });

  test('nothing of the input is added', () => {
    const seen = collect({ format: 'json', mode: 'DEBUG' });
    const error = caught(() => report.validate(schema, { lines: [], pin: 'p-1234' }));
    expect(seen.reasons).toEqual(['MISTAKE', 'ERROR']);
    expect(inspect([seen.lines, seen.entries, error], { depth: 9 })).not.toContain('p-1234');
  });

  test('an issue of the whole input has no field', () => {
    expect(report.try(() => report.validate(schema, null)).entries).toMatchObject([
      { reason: 'MISTAKE', field: undefined },
      { code: 'INVALID' },
    ]);
  });
});

// It is an ES module only, which jest cannot load.
test('with arktype', () => {
  const code = `import { type } from 'arktype'; import { report } from 'reasonlog';
    const Order = type({ name: 'string', lines: type({ price: 'number' }).array() });
    console.log(report.validate(Order, { name: 'Ann', lines: [] }).name);
    const { entries } = report.try(() => report.validate(Order, { lines: [{ price: 1 }, {}], pin: 'p-1234' }));
    console.log(entries.map((entry) => entry.field ?? entry.code).sort().join());`;
  const { stdout, stderr } = node(['--input-type=module', '-e', code], { cwd: ROOT });
  expect(stdout).toBe('Ann\nINVALID,lines.1.price,name\n');
  expect(stderr).toMatch(/^mistake: .*must be a string/m);
  expect(stderr).not.toContain('p-1234');
});

test("the value is the schema's, not the input", () => {
  expect(report.validate(z.coerce.number(), '12')).toBe(12);
  expect(report.validate(z.undefined(), undefined)).toBeUndefined();
});

test.each([
  ['zod', z.string().refine(async (name) => name !== 'root', 'taken')],
  [
    'valibot',
    v.pipeAsync(
      v.string(),
      v.checkAsync(async (name) => name !== 'root', 'taken'),
    ),
  ],
])('an asynchronous schema of %s gives a promise', async (_, schema) => {
  await expect(report.validate(schema, 'ann')).resolves.toBe('ann');
  const { entries } = await report.try(async () => report.validate(schema, 'root'));
  expect(entries.map(String)).toEqual(['mistake: taken', 'error: The input has one mistake']);
});

test("an issue's text is looked up in the reporter's domain, and its braces stay text", () => {
  const text = 'not {a//b} or {_context.user}{<x}';
  const translator = ({ msgid }: any, locale: string) =>
    locale === 'de' && msgid === text ? 'nicht {a//b}' : undefined;
  const form = textdomain('form', { translator }).report.child({ user: 'ann' });
  const { entries } = report.try(() => form.validate(refusing({ message: text }), 1));
  expect(entries.map((entry) => entry.message.toString('de'))).toEqual([
    'nicht {a//b}',
    'Die Eingabe enthält einen Fehler',
  ]);
  expect(entries[0].message.toString('en')).toBe(text);
  expect(entries).toMatchObject(Array(2).fill({ domain: 'form', context: { user: 'ann' } }));
});

test('the top-level report stays in its own domain', () => {
  expect(report.try(() => report.validate(z.string(), 1)).wasFatal()?.domain).toBe('default');
});

test.each([
  [100, 'The input has 100 mistakes'],
  [150, 'The input has 150 mistakes (50 not listed)'],
])('of %d issues, those past 100 are counted', (count, summary) => {
  const { entries } = report.try(() => report.validate(z.array(z.string()), Array(count).fill(0)));
  expect(entries).toHaveLength(101);
  expect(String(entries[100].message)).toBe(summary);
});

test('a failure without issues is still a failure', () => {
  expect(() => report.validate(refusing(), 1)).toThrow('The input is not valid');
});

test('a field ends before a step that has no name', () => {
  const schema = v.object({ set: v.set(v.string()), map: v.map(v.any(), v.string()) });
  const input = { set: new Set([1]), map: new Map([[['secret'], 1]]) };
  const { entries } = report.try(() => report.validate(schema, input));
  expect(entries.map((entry) => entry.field)).toEqual(['set', 'map', undefined]);
});

test.each([undefined, {}, () => true])('%p is refused as a schema', (schema: any) => {
  expect(() => report.validate(schema, 1)).toThrow(/report\.validate: .*a Standard Schema/);
});
