import { inspect } from 'node:util';
import fc from 'fast-check';
import { dispatchers, report } from '../../src/index';
import { collect, later } from '../support/helpers';
import { Boxed, build, nests, PLACES } from '../support/nests';

jest.setTimeout(300_000);

const FORMATS = [
  'text',
  'long',
  'json',
  (text: string, entry: any) => text + entry.message + JSON.stringify(entry),
];

beforeEach(() => later(dispatchers.addSerializer(Boxed, ({ inside }) => inside)));

test('a secret under a redacted key is in no record and no entry, wherever it stands', () => {
  const strict = FORMATS.map((format, index) =>
    collect({ format, redact: 'pin', mode: 'DEBUG' }, `strict${index}`),
  );
  const open = collect({ format: 'json' });
  let shownOpenly = 0;
  const property = fc.property(nests, (nest) => {
    for (const [place, reportIt] of Object.entries(PLACES)) {
      reportIt(build(nest, 'pin', 'HIDDEN'));
      const entries = strict.flatMap((one) => one.entries.splice(0));
      const output = [
        ...strict.flatMap((one) => one.lines.splice(0)),
        String(entries[0].message),
        inspect(entries[0], { depth: null }),
      ];
      expect([place, entries.length, output.filter((text) => text.includes('HIDDEN'))]).toEqual([
        place,
        FORMATS.length,
        [],
      ]);
      if (open.lines.splice(0).join().includes('HIDDEN')) shownOpenly++;
    }
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
  // It is the redaction that keeps it out, and not that the nests are never shown.
  expect(shownOpenly).toBeGreaterThan(0.95 * 150 * Object.keys(PLACES).length);
});

describe('for any value', () => {
  const fail = () => {
    throw new Error('no');
  };
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  let calls = 0;
  const callback = (_error: unknown) => calls++ + Number(_error);
  const hostile: Record<string, () => unknown> = {
    revoked: () => revoked.proxy,
    refusing: () => new Proxy({}, new Proxy({}, { get: () => fail })),
    getters: () =>
      Object.defineProperties(
        {},
        Object.fromEntries(
          ['a', 'toJSON', 'toString', 'headers', 'constructor', 'length'].map((key) => [
            key,
            { get: fail, enumerable: true },
          ]),
        ),
      ),
    badJson: () => ({ toJSON: fail }),
    endlessJson: () =>
      new (class {
        toJSON(): unknown {
          return new (this.constructor as any)();
        }
      })(),
    badText: () =>
      new (class {
        toString() {
          return fail();
        }
      })(),
    badError: () =>
      Object.defineProperties(Object.create(Error.prototype), {
        message: { get: fail },
        stack: { get: fail },
        name: { value: Symbol() },
        cause: { get: fail },
        errors: { value: revoked.proxy },
      }),
    oddError: () =>
      Object.assign(new Error(), {
        message: Object.create(null),
        stack: 7,
        toJSON: fail,
        errno: 1,
        code: Symbol(),
      }),
    impostor: () =>
      new (class {
        [Symbol.toStringTag] = 'Map';
      })(),
    fakeDate: () => Object.create(Date.prototype),
    fakeUrl: () => Object.create(URL.prototype),
    throwsHostile: () => ({
      get a() {
        throw revoked.proxy;
      },
    }),
    callbacks: () => ({ callback, deep: { stop: () => calls++ } }),
    instance: () =>
      new (class {
        stop = () => calls++;
        next() {
          calls++;
        }
      })(),
    map: () => new Map([['stop', () => calls++]]),
    list: () => [() => calls++],
    thenable: () =>
      new (class {
        then() {
          calls++;
        }
      })(),
    iterator: () =>
      (function* () {
        yield calls++;
      })(),
  };
  const kinds = {
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withBoxedValues: true,
    withNullPrototype: true,
    withSparseArray: true,
  };
  const leaf = fc.oneof(
    fc.constantFrom(...Object.keys(hostile)).map((name) => [name] as const),
    fc.anything(kinds).map((value) => ['', value] as const),
  );
  const WRAPPERS = [
    (value: unknown) => value,
    (value: unknown) => ({ value }),
    (value: unknown) => [value],
    (value: unknown) => new Error('no', { cause: value }),
  ];
  const snapshot = (value: unknown) =>
    inspect(value, { depth: null, showHidden: true, customInspect: false });

  test('reporting does not throw, changes nothing, and calls no function that is not its to call', () => {
    const all = [
      collect({ mode: 'DEBUG' }),
      collect({ format: 'json' }, 'json'),
      collect({ format: 'json', redact: 'a.b', mask: true }, 'strict'),
    ];
    const property = fc.property(leaf, fc.constantFrom(...WRAPPERS), ([name, inner], wrap) => {
      const value: any = wrap(name ? hostile[name]() : inner);
      const before = name ? undefined : snapshot(value);
      const { child, ...places } = PLACES;
      // A context that is no object is a mistake in the program's text.
      if (typeof value === 'object' && value !== null) child(value);
      for (const reportIt of Object.values(places)) reportIt(value);
      if (name) report.notice('x', {}, value);
      expect([calls, name ? undefined : snapshot(value)]).toEqual([0, before]);
      const written = all.map(({ lines }) => lines.splice(0).length >= Object.keys(places).length);
      expect([written, dispatchers.list().map(({ stats }) => stats.dropped)]).toEqual([
        [true, true, true],
        [0, 0, 0],
      ]);
    });
    const examples = Object.keys(hostile).flatMap((name) => WRAPPERS.map((wrap) => [[name], wrap] as any));
    fc.assert(property, { seed: 12, numRuns: examples.length + 100, examples });
  });
});
