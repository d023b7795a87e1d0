// What the protocol otlp sends, read with OpenTelemetry's own protobuf schema.
import { dispatchers, report, textdomain } from '../../../src/index';
import { collector } from './support';

// Later versions of this package no longer ship the schema.
const { opentelemetry } = require('@opentelemetry/otlp-transformer/build/src/generated/root');
const { ExportLogsServiceRequest: Request } = opentelemetry.proto.collector.logs.v1;

const IDS = { trace_id: 'a1'.repeat(16), span_id: 'b2'.repeat(8), trace_flags: '01' };

/** OTLP's JSON has the ids in hexadecimal, where protobuf's own has base64. */
const parse = (body: string) =>
  JSON.parse(body, (key, value) => {
    if (/^(trace|span)Id$/.test(key)) return Buffer.from(value, 'hex').toString('base64');
    return key === 'intValue' ? String(value) : value;
  });

test('every field is in the schema, and keeps its value through the binary encoding', async () => {
  const { url, posts } = await collector();
  const fields = { 'service.name': 'till', replica: 2 };
  dispatchers.open('ship', { type: 'http', url, protocol: 'otlp', fields, location: 'ALL' });
  const values = {
    text: 'ü😀',
    whole: -3,
    large: 2 ** 53 - 1,
    huge: 1e300,
    half: 0.5,
    yes: true,
    list: [1, {}],
  };
  report.notice('{text}', values, { context: IDS, tags: ['a', 'b'] });
  textdomain('shop').report.alert('failed', new RangeError('why', { cause: new Error('inner') }));
  await dispatchers.flush();

  const sent = parse(posts[0].body);
  const decoded = Request.decode(Request.encode(Request.fromObject(sent)).finish());
  const read = Request.toObject(decoded, { longs: String, bytes: String });
  expect(read).toEqual(sent);

  const [first, second] = decoded.resourceLogs[0].scopeLogs.map((scope: any) => scope.logRecords[0]);
  expect(Buffer.from(first.traceId).toString('hex')).toBe(IDS.trace_id);
  expect(Math.abs(Number(first.timeUnixNano) / 1e6 - Date.now())).toBeLessThan(60_000);
  expect(opentelemetry.proto.logs.v1.SeverityNumber[second.severityNumber]).toBe('SEVERITY_NUMBER_FATAL');
  expect(second.attributes.map(({ key }: any) => key)).toContain('exception.stacktrace');
});
