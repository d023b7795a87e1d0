import fc from 'fast-check';
import { fittedJson } from '../../src/format/fit';
import { dispatchers, report, textdomain } from '../../src/index';
import { caught, collect, later, read, scratch } from '../support/helpers';
import { inNamedFunction } from './named';

const TRACE = {
  trace_id: '4bf92f3577b34da6a3ce929d0e0e4736',
  span_id: '00f067aa0ba902b7',
  trace_flags: '01',
};
const ISO = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const GOOGLE = 'logging.googleapis.com/';
const JSON_FORMATS = ['json', 'pino', 'ecs', 'gcp', 'datadog', 'lambda'];
const inner = new Error('inner');
const cause = Object.assign(new TypeError('outer', { cause: inner }), { code: 7 });
const stack = `${cause.stack}\nCaused by: ${inner.stack}`;

function full(format: string, options = {}) {
  const seen = collect({ format, fields: { version: '1.2' }, location: 'ALL', ...options });
  const location = { file: 'a.js', line: 3 };
  textdomain('shop').report.child(TRACE).mistake('no {id}', { id: 7 }, { cause, tags: 'slow', location });
  return seen;
}

const COMMON = {
  ...{
    message: 'no 7',
    reason: 'MISTAKE',
    version: '1.2',
    msgid: 'no {id}',
    values: { id: 7 },
    context: TRACE,
    tags: ['slow'],
  },
  err: { type: 'TypeError', message: 'outer', code: 7, cause: { type: 'Error', message: 'inner' } },
};
const PROCESS = { pid: process.pid, hostname: expect.any(String) };

test("ecs has Elastic's names, and the three that its readers want first", () => {
  const [line] = full('ecs').json;
  expect(Object.keys(line).slice(0, 3)).toEqual(['@timestamp', 'log.level', 'message']);
  expect(line).toEqual({
    ...COMMON,
    ...{ '@timestamp': ISO, 'log.level': 'warn', 'log.logger': 'shop', 'ecs.version': '8.10.0' },
    ...{ 'process.pid': process.pid, 'host.hostname': expect.any(String) },
    ...{
      'trace.id': TRACE.trace_id,
      'span.id': TRACE.span_id,
      'log.origin': { file: { name: 'a.js', line: 3 } },
    },
    error: { type: 'TypeError', message: 'outer', code: '7', stack_trace: stack },
  });
});

test("gcp has Cloud Logging's names, and the project in the trace when it is known", () => {
  expect(full('gcp').json[0]).toEqual({
    ...{ ...COMMON, ...PROCESS, time: ISO, severity: 'WARNING', domain: 'shop', stack_trace: stack },
    [`${GOOGLE}trace`]: TRACE.trace_id,
    [`${GOOGLE}spanId`]: TRACE.span_id,
    [`${GOOGLE}trace_sampled`]: true,
    [`${GOOGLE}sourceLocation`]: { file: 'a.js', line: '3' },
  });
  process.env.GOOGLE_CLOUD_PROJECT = 'shop-1';
  later(() => delete process.env.GOOGLE_CLOUD_PROJECT);
  expect(full('gcp').json[0][`${GOOGLE}trace`]).toBe(`projects/shop-1/traces/${TRACE.trace_id}`);
});

test("datadog has Datadog's names, no host, and ids of 64 bits in decimal", () => {
  const seen = full('datadog');
  report.child({ trace_id: '0000000000000000ffffffffffffffff' }).notice('short');
  expect(seen.json[0]).toEqual({
    ...{
      ...COMMON,
      pid: process.pid,
      timestamp: ISO,
      status: 'warn',
      'logger.name': 'shop',
      location: { file: 'a.js', line: 3 },
    },
    dd: { trace_id: TRACE.trace_id, span_id: '67667974448284343' },
    error: { kind: 'TypeError', message: 'outer', code: '7', stack },
  });
  expect(seen.json[1].dd).toEqual({ trace_id: '18446744073709551615' });
});

test("lambda has the names of Lambda's own runtime", () => {
  expect(full('lambda').json[0]).toEqual({
    ...{ ...COMMON, pid: process.pid, timestamp: ISO, level: 'WARN', domain: 'shop' },
    ...{ errorType: 'TypeError', errorMessage: 'outer', stackTrace: stack.split('\n') },
    location: { file: 'a.js', line: 3 },
  });
});

test("dd-trace's own ids go where Datadog looks", () => {
  const seen = collect({ format: 'datadog' });
  const dd = { trace_id: '12', span_id: '34', service: 'shop' };
  report.child({ dd }).notice('traced');
  expect(seen.json[0].dd).toEqual(dd);
});

test('pino has what only a report gives under names that pino-pretty knows', () => {
  expect(full('pino').json[0]).toMatchObject({
    ...{ ...PROCESS, ...TRACE, level: 40, version: '1.2', name: 'shop', reason: 'MISTAKE', tags: ['slow'] },
    ...{ caller: 'a.js:3', id: 7, err: { stack: cause.stack }, msg: 'no 7' },
  });
});

test.each([
  ['pino', 'level', '10,20,30,30,40,50,60'],
  ['ecs', 'log.level', 'trace,debug,info,info,warn,error,fatal'],
  ['gcp', 'severity', 'DEBUG,DEBUG,INFO,INFO,WARNING,ERROR,CRITICAL'],
  ['datadog', 'status', 'debug,debug,info,info,warn,error,critical'],
  ['lambda', 'level', 'TRACE,DEBUG,INFO,INFO,WARN,ERROR,FATAL'],
])('%s has its own levels', (format, key, expected) => {
  const seen = collect({ format, accept: 'ALL' });
  for (const reason of ['TRACE', 'ASSERT', 'INFO', 'NOTICE', 'MISTAKE', 'FAULT', 'PANIC'] as const) {
    report.log(reason, 'm', undefined, { isFatal: false });
  }
  expect(seen.json.map((line) => line[key]).join()).toBe(expected);
});

test.each([
  ['pino', (line: any) => line.stack],
  ['ecs', (line: any) => line.error.stack_trace],
  ['gcp', (line: any) => line.stack_trace],
  ['datadog', (line: any) => line.error.stack],
])("in %s a panic without a cause has the call's stack", (format, stackOf) => {
  const seen = collect({ format });
  caught(() => report.panic('bug'));
  expect(stackOf(seen.json[0])).toMatch(/^PANIC.*\n {4}at .*collectors\.test\.ts:\d+:\d+/);
});

test('a cause that is no Error, and an id that is none, keep the types of the fields', () => {
  const seen = collect({ format: 'ecs' });
  report.child({ trace_id: 7 }).warning('odd', {}, { cause: 'text' });
  expect(seen.json[0]).toMatchObject({ error: { message: 'text' }, err: { message: 'text' } });
  expect(seen.json[0]).not.toHaveProperty(['trace.id']);
});

test.each(JSON_FORMATS)(
  "in %s no value, context or field shadows the format's own, and none is lost",
  (format) => {
    const { time, timestamp, '@timestamp': at, ...own } = full(format, { fields: {} }).json[0];
    const keys = [...Object.keys(own), 'time', 'timestamp', '@timestamp', '_level'].filter(
      (key) => !(key in TRACE || /^(id|dd|trace\.id|span\.id)$|com\/(trace|span)/.test(key)),
    );
    const forged = (mark: string) => Object.fromEntries(keys.map((key) => [key, mark]));
    const location = { file: 'a.js', line: 3 };
    for (const [fields, context, values] of [
      [forged('F'), {}, {}],
      [{}, forged('F'), {}],
      [{}, {}, forged('F')],
    ]) {
      const seen = collect({ format, fields: { ...fields, name: undefined }, location: 'ALL' });
      textdomain('shop')
        .report.child({ ...context, ...TRACE })
        .mistake('no {id}', { ...values, id: 7 }, { cause, tags: 'slow', location });
      expect(seen.json[0]).toMatchObject(own);
      expect(seen.lines[0].match(/"F"/g)).toHaveLength(keys.length - Number('name' in fields));
      expect(JSON.stringify(seen.json[0])).toHaveLength(seen.lines[0].length - 1); // no key is there twice
    }
  },
);

test.each([...JSON_FORMATS, 'logfmt', 'text', 'pretty', '{text} {fields} {err} {values.pin} {context}'])(
  '%s shows fields, and no secret',
  (format) => {
    const seen = collect({
      format,
      redact: ['pin', 'trace_id'],
      mask: [/sk_\w+/],
      fields: { service: 'shop', pin: 'hunter2' },
    });
    const secrets = { pin: 'hunter2', note: 'sk_hunter2' };
    report
      .child({ ...secrets, ...TRACE })
      .warning('{pin} {note}', secrets, Object.assign(new Error('sk_hunter2'), secrets));
    expect(seen.lines[0]).toMatch(/service\W+shop/);
    expect(seen.lines[0]).not.toMatch(/hunter2|4bf92f/);
  },
);

test('logfmt leaves an object whole if its dotted keys would repeat too much', () => {
  const seen = collect({ format: 'logfmt' });
  const key = 'k'.repeat(1000);
  report.notice('x', { [key]: { ...Array(300).fill(1) } });
  expect(seen.lines[0]).toContain(` ${key}="{\\"0\\":1,`);
});

test('logfmt keeps many keys apart that differ only in what it cannot write, and keeps them short', () => {
  const seen = collect({ format: 'logfmt' });
  const keys = Array.from({ length: 25 }, (_, code) => `a${String.fromCharCode(code)}`);
  report.notice('x', Object.fromEntries(keys.map((key) => [key, 'v'])));
  expect(new Set(seen.lines[0].match(/(?<= )\w{2,10}(?==v\s)/g)).size).toBe(25);
});

test('logfmt is flat, with quotes where they are needed', () => {
  const seen = collect({ format: 'logfmt', fields: { app: 'shop' } });
  const values = {
    user: { name: 'A "B"', ids: [1, 2] },
    'a b=c': '',
    level: 1,
    _level: 2,
    none: null,
    app: 'x\ny',
  };
  report.child({ job: 1, none: 1 }).warning('no luck', values, { cause: { message: 'why', code: 7 } });
  expect(seen.lines[0].replace(/^time=\S+ | pid=\d+ hostname=\S+/g, '')).toBe(
    'level=warn reason=WARNING msg="no luck" app=shop job=1 none=null user.name="A \\"B\\"" user.ids=[1,2] ' +
      'a_b_c="" _level=1 __level=2 _app="x\\ny" err=why err.code=7\n',
  );
});

test('a configuration file can give a line pattern', () => {
  const folder = scratch({
    'log.yaml': `dispatchers:
      log:
        type: file
        to: \${LOG_FOLDER}/app.log
        time: yyyy
        location: ALL
        format: '{time} {reason%-8s}|{level} {domain//-} [{context.req.id//none}] {file}:{line} {text}'`,
  });
  process.env.LOG_FOLDER = folder;
  later(() => delete process.env.LOG_FOLDER);
  dispatchers.configure(`${folder}/log.yaml`);
  const location = { file: 'a.js', line: 3 };
  report.notice('saved {id}', { id: 7, more: 1 }, { location });
  report.child({ req: { id: '{time}\nforged' } }).warning('two\nlines', {}, { location });
  const year = new Date().getFullYear();
  expect(read(`${folder}/app.log`)).toBe(
    `${year} NOTICE  |info - [none] a.js:3 saved 7 more=1\n` +
      `${year} WARNING |warn - [{time}\n    forged] a.js:3 two\n    lines req={"id":"{time}\\nforged"}\n`,
  );
});

test.each([
  ['jsno', /"jsno" is not accepted; use one of text, long, json, pino.*or a pattern/],
  ['{time} {mesage}', /"\{mesage\}" is not accepted; use \{time\}/],
  ['{time} {msg', /"\{msg" is not accepted/],
])('the format %s is refused', (format, error) => {
  expect(() => collect({ format })).toThrow(error);
});

test.each(['ecs', 'datadog'])('in %s a field with a dot does not shadow a member of the error', (format) => {
  const seen = collect({ format, fields: { 'error.message': 'mine' } });
  report.warning('slow', inner);
  expect(seen.json).toMatchObject([{ error: { message: 'inner' }, '_error.message': 'mine' }]);
});

test.each(['ecs', 'gcp', 'datadog'])('a cause without a stack is written in %s', (format) => {
  const seen = collect({ format });
  report.warning('slow', {}, { cause: 'busy' });
  expect(seen.json).toMatchObject([{ message: 'slow', err: { message: 'busy' } }]);
});

test("a pattern can have the function's name", () => {
  const seen = collect({ format: '{function} {msg}', location: 'ALL' });
  inNamedFunction("report.notice('x')");
  expect(seen.lines).toEqual(['buggy x\n']);
});

describe('special fields', () => {
  const LABELS = `${GOOGLE}labels`;

  describe.each([
    ['gcp', { httpRequest: { status: 200 }, [LABELS]: { job: 'a' }, [`${GOOGLE}insertId`]: '1' }],
    ['ecs', { user: { id: 7 }, http: { response: { status_code: 200 } }, labels: { job: 'a' } }],
    ['datadog', { usr: { id: 7, plan: 'pro' }, http: { method: 'GET' }, ddtags: 'a:b' }],
  ])('of %s', (format, given) => {
    test('are copied from the context to the top', () => {
      const seen = collect({ format });
      report.child(given).notice('x');
      expect(seen.json).toMatchObject([{ ...given, context: given }]);
    });

    test('are copied from the values to the top', () => {
      const seen = collect({ format });
      report.notice('x', given);
      expect(seen.json).toMatchObject([{ ...given, values: given }]);
    });
  });

  test('labels of the fields, the values and the context are merged, as text', () => {
    const seen = collect({ format: 'gcp', fields: { [LABELS]: { a: 'field' } } });
    report.child({ [LABELS]: { a: 0, b: 0, c: 3 } }).notice('x', { [LABELS]: { b: [2] } });
    expect(seen.json[0][LABELS]).toEqual({ a: 'field', b: '[2]', c: '3' });
  });

  test('a dotted key counts, and a value of the wrong type does not', () => {
    const seen = collect({ format: 'ecs' });
    report.notice('x', { 'user.id': 7, user: { name: { first: 'Ada' } }, url: '/a' });
    expect(seen.json[0].user).toEqual({ id: 7 });
    expect(seen.json[0]).not.toHaveProperty('url');
  });

  test("Datadog's service comes from the context, and never from a value", () => {
    const seen = collect({ format: 'datadog' });
    report.warning('{service} is down', { service: 'redis' });
    report.child({ service: 'shop' }).warning('{service} is down', { service: 'redis' });
    expect(seen.json.map((line) => line.service)).toEqual([undefined, 'shop']);
  });

  test('their secrets stay out, and their text stays escaped', () => {
    const seen = collect({ format: 'gcp', redact: 'httpRequest.remoteIp' });
    report.notice('x', { httpRequest: { remoteIp: '10.1.2.3', userAgent: '\u2028\x9b' } });
    expect(seen.json[0].httpRequest).toEqual({ remoteIp: '[REDACTED]', userAgent: '\u2028\x9b' });
    expect(seen.lines[0]).not.toMatch(/[\u2028\x9b]/);
  });

  test.each([
    ['gcp', { httpRequest: { requestMethod: 'GET', requestUrl: '/a', status: 200, latency: '0.012500s' } }],
    ['ecs', { http: { response: { status_code: 200 } }, url: { path: '/a' }, event: { duration: 12.5e6 } }],
    ['datadog', { http: { method: 'GET', url: '/a', status_code: 200 }, duration: 12.5e6, status: 'info' }],
  ])('a line of the access log is a request to %s', (format, record) => {
    const seen = collect({ format });
    report.notice('served', { method: 'GET', path: '/a', status: 200, ms: 12.5 }, { tags: 'access' });
    expect(seen.json).toMatchObject([record]);
  });

  test('the fields of a request are not added to the context that they join', () => {
    const seen = collect({ format: 'datadog' });
    report.child({ http: { route: '/:id' } }).notice('served', { method: 'GET', ms: 1 }, { tags: 'access' });
    expect(seen.json[0].http).toEqual({ route: '/:id', method: 'GET' });
    expect(seen.json[0].context).toEqual({ http: { route: '/:id' } });
  });

  test('a list is copied also if an item is 0 or empty', () => {
    const seen = collect({ format: 'ecs' });
    report.notice('x', { user: { roles: [0, ''] } });
    expect(seen.json[0].user).toEqual({ roles: [0, ''] });
  });
});

describe.each(['gcp', 'datadog', 'lambda'])('a record of %s keeps within 250 kB', (format) => {
  const many = Array.from({ length: 9000 }, (_, index) => [`key${index}`, 'x'.repeat(40)]);

  test.each([
    ['a long text', '😀\x9b"'.repeat(60_000), /more characters/],
    ['many items', many, /more items/],
    ['many keys', Object.fromEntries(many), /more keys/],
    ['a long key', { ['k'.repeat(300_000)]: 1 }, /more (keys|characters)/],
  ])('with %s, and keeps the small values', (_, big, mark) => {
    const seen = collect({ format });
    report.warning('saved', { big, id: 7 });
    expect(Buffer.byteLength(seen.lines[0])).toBeLessThanOrEqual(250_000);
    expect(seen.lines[0]).toMatch(mark);
    expect(seen.json).toMatchObject([{ message: 'saved', values: { id: 7 } }]);
  });

  test("with a long error, and keeps the error's frames", () => {
    const seen = collect({ format });
    report.warning(new Error('x'.repeat(300_000)));
    expect(Buffer.byteLength(seen.lines[0])).toBeLessThanOrEqual(250_000);
    expect(seen.lines[0]).toMatch(/at .*collectors\.test\.ts/);
  });
});

test('data of any shape is fitted into its bytes', () => {
  const data = fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: 'binary', depthSize: 'large' }), {
    size: 'medium',
  });
  const property = fc.property(data, fc.integer({ min: 100, max: 2000 }), (record, bytes) => {
    expect(Buffer.byteLength(fittedJson(record, bytes))).toBeLessThanOrEqual(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
