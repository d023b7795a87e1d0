import http from 'node:http';
import { trace } from '@opentelemetry/api';
import { useOpenTelemetry } from '../../adapters/otel/index';
import { defineErrors, dispatchers, report } from '../../src/index';
import { caught, collect, later, ROOT, start } from '../support/helpers';
import { listen } from '../support/servers';

const NEED = `const need = require('module').createRequire(${JSON.stringify(`${ROOT}/`)});`;

test('the real SDK exports reports over OTLP, with their spans, severities and exceptions', async () => {
  const records: any[] = [];
  const receiver = http.createServer(async (req, res) => {
    const { resourceLogs } = JSON.parse(String(Buffer.concat(await req.toArray())));
    records.push(...resourceLogs[0].scopeLogs.flatMap((scope: any) => scope.logRecords));
    res.end('{}');
  });
  const { url } = await listen(receiver);
  const code = `${NEED}
    const { LoggerProvider, BatchLogRecordProcessor } = need('@opentelemetry/sdk-logs');
    const exporter = new (need('@opentelemetry/exporter-logs-otlp-http').OTLPLogExporter)({ url: '${url}/v1/logs' });
    need('@opentelemetry/api-logs').logs.setGlobalLoggerProvider(new LoggerProvider({ processors: [new BatchLogRecordProcessor({ exporter })] }));
    new (need('@opentelemetry/sdk-trace-node').NodeTracerProvider)().register();
    need('reasonlog/otel').useOpenTelemetry();
    dispatchers.open('default', { type: 'file', to: 1, format: 'json' });
    dispatchers.open('otel', { type: 'otel', redact: 'pin' });
    need('@opentelemetry/api').trace.getTracer('t').startActiveSpan('s', (span) => {
      console.error(JSON.stringify(span.spanContext()));
      return report.try(() => report.mistake('{n} {pin}', { n: () => 1, pin: 1234 }), { hide: 'ALL' });
    }).reportAll();
    report.fault('no file', new RangeError('why'));`;
  const { status, stdout, stderr } = await start(code).ended;
  const { traceId, spanId } = JSON.parse(stderr);
  const attributes = (record: any) =>
    Object.fromEntries(record.attributes.map(({ key, value }: any) => [key, Object.values(value)[0]]));
  expect([status, JSON.parse(stdout.split('\n')[0]).context]).toMatchObject([
    1,
    { trace_id: traceId, span_id: spanId },
  ]);
  expect(records).toMatchObject([
    { traceId, spanId, severityNumber: 14, severityText: 'MISTAKE', body: { stringValue: '1 [REDACTED]' } },
    { severityNumber: 18 },
  ]);
  expect(attributes(records[0])).toMatchObject({ 'values.n': 1, 'values.pin': '[REDACTED]' });
  expect(attributes(records[1])).toMatchObject({
    'exception.type': 'RangeError',
    'exception.message': 'why',
    'exception.stacktrace': expect.stringContaining('main.js'),
  });
});

/** Opens a dispatcher whose provider keeps what it is given. */
function emitted(options: object = {}) {
  const records: any[] = [];
  later(useOpenTelemetry());
  dispatchers.open('otel', {
    type: 'otel',
    provider: { getLogger: () => ({ emit: (one: any) => records.push(one) }) },
    ...options,
  });
  return records;
}

const IDS = { trace_id: 'a1'.repeat(16), span_id: 'b2'.repeat(8) };

test.each([
  [{ trace_id: IDS.trace_id }],
  [{ trace_id: 'order-7', span_id: IDS.span_id, trace_flags: '01' }],
  [{ trace_id: 7, span_id: 8 }],
  [{ ...IDS, trace_id: '0'.repeat(32) }],
])('the context %j makes no span, and stays as attributes', (context) => {
  const records = emitted();
  report.notice('x', {}, { context });
  expect(records[0].attributes).toEqual({ ...context, 'reasonlog.msgid': 'x' });
  expect(trace.getSpanContext(records[0].context)).toBeUndefined();
});

test('a context key that meets another attribute moves aside', () => {
  const records = emitted({ fields: { none: 'constant' } });
  const context = {
    ...IDS,
    trace_flags: 'mine',
    'values.n': 'a',
    'reasonlog.msgid': 'b',
    '': 'c',
    none: null,
  };
  report.notice('{n}', { n: 1 }, { context });
  expect(trace.getSpanContext(records[0].context)?.traceId).toBe(IDS.trace_id);
  expect(records[0].attributes).toEqual({
    trace_flags: 'mine',
    'values.n': 1,
    'context.values.n': 'a',
    'reasonlog.msgid': '{n}',
    'context.reasonlog.msgid': 'b',
    'context.': 'c',
    none: 'constant',
    'context.none': 'null',
  });
});

test('no attribute has a secret, or an object of the application', () => {
  const records = emitted({ redact: 'pin' });
  const holder = () => ({ id: 1, pin: 4321, toString: () => 'pin 4321' });
  report.warning('x', { a: holder() }, { context: { b: [holder()] }, cause: holder() });
  const texts = Object.values(records[0].attributes);
  expect(
    texts.filter((text) => typeof text === 'string' && text.includes('"pin":"[REDACTED]"')),
  ).toHaveLength(3);
  expect(texts.join()).not.toContain('4321');
});

test("a cause's code and other fields are attributes", () => {
  const records = emitted();
  report.warning('x', {}, { cause: Object.assign(new Error('gone'), { code: 'ENOENT', path: '/a' }) });
  expect(records[0].attributes).toMatchObject({
    'error.type': 'ENOENT',
    'exception.code': 'ENOENT',
    'exception.path': '/a',
  });
});

test("a report's own code goes before that of its cause", () => {
  const records = emitted();
  const errors = defineErrors({ NO_CD: { message: 'no CD' } });
  report.warning(errors.NO_CD(), {}, { cause: Object.assign(new Error('gone'), { code: 'ENOENT' }) });
  expect(records[0].attributes).toMatchObject({ 'error.type': 'NO_CD', 'exception.code': 'ENOENT' });
});

test("an error's hint and a mistake's field are attributes", () => {
  const records = emitted();
  report.warning(defineErrors({ NO_CD: { message: 'no CD', hint: 'list them' } }).NO_CD());
  const validate = () => ({ issues: [{ message: 'is required', path: ['title'] }] });
  caught(() => report.validate({ '~standard': { version: 1, vendor: 'test', validate } }, {}));
  expect(records[0].attributes['reasonlog.hint']).toBe('list them');
  expect(records[1].attributes['reasonlog.field']).toBe('title');
});

test('`errors` that is no list is a field of the exception', () => {
  const records = emitted();
  report.warning('x', Object.assign(new Error('invalid'), { errors: { title: 'required' } }));
  expect(records[0].attributes['exception.errors']).toBe('{"title":"required"}');
});

test("the application's own error.type stays", () => {
  const records = emitted();
  const cause = Object.assign(new Error('gone'), { code: 'ENOENT' });
  report.warning('x', {}, { cause, context: { 'error.type': 'mine' } });
  expect(records[0].attributes['error.type']).toBe('mine');
});

test('the stack trace has every inner error, with its code', () => {
  const records = emitted();
  const refused = Object.assign(new Error('refused', { cause: 'by the firewall' }), { code: 'ECONNREFUSED' });
  const cause = new TypeError('fetch failed', {
    cause: new AggregateError([refused, new Error('late')], 'both'),
  });
  report.warning('x', {}, { cause });
  expect(records[0].attributes['exception.stacktrace'].split('\nCaused by: ')).toEqual([
    expect.stringMatching(/^TypeError: fetch failed\n/),
    expect.stringMatching(/^AggregateError: both\n/),
    expect.stringMatching(/^Error: refused\n[^]* \{"code":"ECONNREFUSED"\}$/),
    'by the firewall',
    expect.stringMatching(/^Error: late\n/),
  ]);
});

test('without a provider the reports are announced and counted', async () => {
  const seen = collect({ accept: 'WARNING-' });
  later(useOpenTelemetry());
  const otel = dispatchers.open('otel', { type: 'otel' });
  report.notice('x');
  await dispatchers.close('otel');
  expect(seen.lines.join('')).toMatch(/no logger provider[^]*dropped 1/);
  expect(otel.stats.dropped).toBe(1);
});
