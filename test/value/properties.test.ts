import { inspect } from 'node:util';
import fc from 'fast-check';
import { dispatchers, report } from '../../src/index';
import { collect } from '../support/helpers';
import { LOGGER_PLACES, PLACES } from '../support/nests';

jest.setTimeout(300_000);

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
    remote: () =>
      new Proxy(new (class {})(), { get: (_, key) => typeof key === 'string' && (() => calls++) }),
    server: () => ({ listen: () => calls++, close: () => calls++ }),
    hiddenParameters: () => ({
      rest: (...all: []) => calls++ + all.length,
      preset: (step = 1) => (calls += step),
    }),
    rejecting: () => ({ toJSON: async () => fail() }),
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
      const { child, ...places } = { ...PLACES, ...LOGGER_PLACES } as typeof PLACES;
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
