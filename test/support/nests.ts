// Random nests of every kind of container, and every place in a report where a value can stand.
import { EventEmitter } from 'node:events';
import { inspect, types } from 'node:util';
import vm from 'node:vm';
import fc from 'fast-check';
import { __mf, __n, __x, dispatchers, report, textdomain } from '../../src/index';
import { createLogger } from '../../src/logger';

class Model {
  constructor(fields: object) {
    Object.assign(this, fields);
  }
}
class Talker extends Model {
  toString() {
    return inspect(this, { depth: null });
  }
}
export class Boxed {
  constructor(readonly inside: object) {}
}

const thrownBy = (fn: () => void) => report.try(fn, { hide: 'ALL' }).died;

/** Each puts a value under a key. */
const KEYED: Record<string, (key: string, value: any) => object> = {
  object: (key, value) => ({ a: 1, [key]: value }),
  bare: (key, value) => Object.assign(Object.create(null), { [key]: value }),
  foreign: (key, value) => Object.assign(vm.runInNewContext('({})'), { [key]: value }),
  frozen: (key, value) => Object.freeze({ [key]: value }),
  proxy: (key, value) => new Proxy({ [key]: value }, {}),
  getter: (key, value) => Object.defineProperty({}, key, { get: () => value, enumerable: true }),
  model: (key, value) => new Model({ [key]: value }),
  talker: (key, value) => new Talker({ [key]: value }),
  emitter: (key, value) => Object.assign(new EventEmitter(), { [key]: value }),
  toJSON: (key, value) => new Talker({ inside: value, toJSON: () => ({ [key]: value }) }),
  serialized: (key, value) => new Boxed({ [key]: value }),
  map: (key, value) => new Map([[key, value]]),
  mixedMap: (key, value) =>
    new Map<unknown, unknown>([
      [1, 2],
      [key, value],
    ]),
  pairs: (key, value) => [[key, value]],
  error: (key, value) => Object.assign(new Error('no'), { [key]: value }),
  errorToJSON: (key, value) =>
    Object.assign(new Error('no'), { raw: value, toJSON: () => ({ [key]: value }) }),
  message: (key, value) => __x(`{${key}}`, { [key]: value }),
  reportError: (key, value) => thrownBy(() => report.error(`no {${key}}`, { [key]: value })) as object,
  cycle(key, value) {
    const loop: any = { [key]: value };
    return Object.assign(loop, { loop });
  },
};

/** These hold only text. */
const FLAT: Record<string, (key: string, text: string) => object> = {
  headers: (key, text) =>
    new Headers([
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
      [key, text],
    ]),
  parameters: (key, text) => new URLSearchParams(`a=1&a=2&${key}=${text}`),
  url: (key, text) => new URL(`https://example.org/?a=1&${key}=${text}`),
  request: (key, text) => new Request(`https://example.org/?${key}=${text}`, { headers: { [key]: text } }),
  form(key, text) {
    const form = new FormData();
    form.append(key, text);
    return form;
  },
};

const UNKEYED: Record<string, (value: any) => object> = {
  array: (value) => [1, value],
  set: (value) => new Set([value]),
  mapKey: (value) => new Map([[value, 1]]),
  cause: (value) => new Error('no', { cause: value }),
  aggregate: (value) => new AggregateError([value], 'many'),
  toJSONResult: (value) => ({ toJSON: () => value }),
};

const names = (...tables: object[]) => fc.constantFrom(...tables.flatMap(Object.keys));

/** The names of containers, innermost first. */
export const nests = fc.tuple(names(KEYED, FLAT), fc.array(names(KEYED, UNKEYED), { maxLength: 4 }));

export function build([first, rest]: [string, string[]], key: string, text: string): any {
  const innermost = (KEYED[first] ?? FLAT[first])(key, text);
  return rest.reduce((inner, name) => UNKEYED[name]?.(inner) ?? KEYED[name]('inner', inner), innermost);
}

/** Each makes one report. */
export const PLACES: Record<string, (value: any) => unknown> = {
  values: (value) => report.notice('x', value),
  named: (value) => report.notice('{pin} {inner} {inner.pin} {value} {inner.inner}', value),
  member: (value) => report.notice('x', { value }),
  lazy: (value) => report.notice('{value}', { value: () => value, other: () => value }),
  modifiers: (v) =>
    report.notice('{v} {v%s} {v%d} {v EL(900)} {v CHOP(900)} {v UNKNOWN(900)} {v HTML} {v DATE} {v =}', {
      v,
    }),
  message: (value) => report.notice(__x('{value}', { value })),
  plural: (value) => report.notice(__n('one', '{value}', 2, { value })),
  messageFormat: (value) => report.notice(__mf('{$value}', { value })),
  part: (value) => report.notice(__x('a').concat(__x('{value}', { value }), value)),
  clone: (value) => report.notice(__x('a'), value),
  asMessage: (value) => report.notice(value),
  cause: (value) => report.alert('x', {}, { cause: value }),
  inPlaceOfOptions: (value) => report.alert('x', {}, { message: 'no', value } as any),
  thrown: (value) =>
    report
      .try(() => {
        throw value;
      })
      .reportFatal({ isFatal: false }),
  context: (value) => report.notice('{_context.value}', {}, { context: { value } }),
  child: (value) =>
    report
      .child(types.isProxy(value) || !Array.isArray(value) ? value : { value })
      .notice('{_context.pin}', {}),
  scope: (value) => report.scope({ context: { value: () => value } }, () => report.notice('x')),
  replay: (value) => report.try(() => report.notice('x'), { hide: 'ALL' }).reportAll({ context: { value } }),
  domain(value) {
    const domain = textdomain('nests');
    domain.setContext({ value });
    domain.report.notice('x');
  },
  provider(value) {
    const undo = dispatchers.addContext(() => ({ value }));
    report.notice('x');
    undo();
  },
};

const log = createLogger();
const serializing = createLogger({ serializers: { value: (value: unknown) => ({ value }) } });

/** The same for the calls that pino has. */
export const LOGGER_PLACES: Record<string, (value: any) => unknown> = {
  alone: (value) => log.info(value),
  merged: (value) => log.info(value, 'x'),
  field: (value) => log.info({ value }, 'x'),
  err: (value) => log.error({ err: value }),
  msg: (value) => log.info({ msg: value }),
  asText: (value) => log.info({}, value),
  interpolated: (value) => log.info('%s %o %O %j %d', value, value, value, value, value),
  surplus: (value) => log.info('x', value),
  bindings: (value) => log.child(value).info('x'),
  serializer: (value) => serializing.child({ value }).info({ value }, 'x'),
  log: (value) => log.log('x', value),
};

/** The same while `capture()` is on. */
export const CONSOLE_PLACES: Record<string, (value: any) => unknown> = {
  consoleLog: (value) => console.log(value),
  consoleFormat: (value) => console.error('%s %o %O %j', value, value, value, value),
  consoleDir: (value) => console.dir(value, { depth: null, showHidden: true, getters: true }),
  consoleTable: (value) => console.table([value]),
  consoleTrace: (value) => console.trace(value),
};
