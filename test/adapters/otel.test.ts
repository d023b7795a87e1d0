import http from 'node:http';
import { ROOT, start } from '../support/helpers';
import { listen } from '../support/servers';

test('the real SDK exports reports over OTLP, with their spans, severities and exceptions', async () => {
  const records: any[] = [];
  const receiver = http.createServer(async (req, res) => {
    const { resourceLogs } = JSON.parse(String(Buffer.concat(await req.toArray())));
    records.push(...resourceLogs[0].scopeLogs.flatMap((scope: any) => scope.logRecords));
    res.end('{}');
  });
  const { url } = await listen(receiver);
  const code = `const need = require('module').createRequire(${JSON.stringify(`${ROOT}/`)});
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
