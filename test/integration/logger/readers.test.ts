// The formats beside what their owners' packages write, or through what reads them.
import { ecsFormat } from '@elastic/ecs-pino-format';
import { createGcpLoggingPinoConfig } from '@google-cloud/pino-logging-gcp-config';
import fc from 'fast-check';
import logfmt from 'logfmt';
import pino from 'pino';
import { prettyFactory } from 'pino-pretty';
import { createLogger } from '../../../src/logger';
import { collect, later } from '../../support/helpers';

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
const TRACE = {
  trace_id: '4bf92f3577b34da6a3ce929d0e0e4736',
  span_id: '00f067aa0ba902b7',
  trace_flags: '01',
};
const err = new TypeError('boom');

function linesOf(options: any, values: object) {
  const lines: any[] = [];
  const logger = pino({ ...options, level: 'trace' }, { write: (line) => lines.push(JSON.parse(line)) });
  for (const level of LEVELS) logger[level](values, 'text');
  return lines;
}

test("ecs has every field that Elastic's formatter writes", () => {
  const seen = collect({ format: 'ecs', level: 'trace', fields: { 'service.version': '1' } });
  for (const level of LEVELS) createLogger({ domain: 'shop' })[level]({ err }, 'text');
  const theirs = linesOf(
    { ...ecsFormat({ apmIntegration: false, serviceVersion: '1' }), name: 'shop' },
    { err },
  );
  expect(seen.json).toMatchObject(theirs.map((line) => ({ ...line, '@timestamp': expect.any(String) })));
});

test("gcp has the severity, trace and stack that Google's formatter writes", () => {
  process.env.GOOGLE_CLOUD_PROJECT = 'shop-1';
  later(() => delete process.env.GOOGLE_CLOUD_PROJECT);
  const serviceContext = { service: 'shop' };
  const seen = collect({ format: 'gcp', level: 'trace', fields: { serviceContext } });
  for (const level of LEVELS) createLogger({ context: TRACE })[level]({ err }, 'text');
  // With the service and the project given, it asks no server for them.
  const config = createGcpLoggingPinoConfig({
    serviceContext,
    traceGoogleCloudProjectId: 'shop-1',
    inihibitDiagnosticMessage: true,
  });
  const theirs = linesOf(config, { err, ...TRACE }).map(
    ({ level, timestamp, err, 'logging.googleapis.com/insertId': id, ...rest }) => rest,
  );
  expect(theirs[0]).toHaveProperty('stack_trace');
  expect(seen.json).toMatchObject(theirs);
});

test('the logfmt package reads any key as one pair, and any text without control characters as it was', () => {
  const seen = collect({ format: 'logfmt' });
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...' "=\\\''), fc.string({ unit: 'grapheme', maxLength: 1 })),
  });
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), text, (key, value) => {
      createLogger().info({ [`k${key}`]: value }, value || 'm');
      const { time, level, reason, pid, hostname, msg, ...rest } = logfmt.parse(seen.lines.pop()!);
      expect([level, String(msg), Object.values(rest).map(String)]).toEqual(['info', value || 'm', [value]]);
    }),
  );
});

test('pino-pretty shows the name, the caller and the stack', () => {
  const seen = collect({ format: 'pino', location: 'ALL' });
  createLogger({ domain: 'shop' }).error({ err }, 'text');
  const pretty = prettyFactory({ colorize: false })(seen.lines[0]);
  expect(pretty).toMatch(
    /^\[[\d:.]+\] ERROR \(shop\/\d+\) <.*readers\.test\.ts:\d+>: text\n[^]*TypeError: boom\n +at /,
  );
});
