// A secret under a redacted key, in random nests of every container and in every place of a report.
import { Console } from 'node:console';
import path from 'node:path';
import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import fc from 'fast-check';
import pino from 'pino';
import winston from 'winston';
import { useOpenTelemetry } from '../../../adapters/otel/index';
import { capture, dispatchers } from '../../../src/index';
import { collect, later, read, scratch, until } from '../../support/helpers';
import { Boxed, build, CONSOLE_PLACES, LOGGER_PLACES, nests, PLACES } from '../../support/nests';
import { tcpSink } from '../../support/servers';

jest.setTimeout(300_000);

const EVERY_PLACE = Object.entries({ ...PLACES, ...LOGGER_PLACES, ...CONSOLE_PLACES });
const STRICT = { redact: 'pin', mode: 'DEBUG' };
const FORMATS = [
  ...['text', 'long', 'json', 'pino', 'ecs', 'gcp', 'datadog', 'logfmt'],
  '{msg} {text} {values} {context} {err} {values.pin} {context.pin} {err.pin} {values.value.pin} {err.cause.pin}',
  (text: string, entry: any) => text + entry.message + JSON.stringify(entry),
];

const whole = (value: unknown) => inspect(value, { depth: null, maxStringLength: null });
const leaksOf = (texts: string[]) => texts.filter((text) => text.includes('HIDDEN'));

beforeEach(() => {
  later(dispatchers.addSerializer(Boxed, ({ inside }) => inside));
  later(capture({ warnings: false, uncaught: false }));
});

test('is in no record of any format, and in no entry', () => {
  const numRuns = 50;
  const strict = FORMATS.map((format, index) => collect({ ...STRICT, format }, `strict${index}`));
  const open = collect({ format: 'json' });
  let shownOpenly = 0;
  const property = fc.property(nests, (nest) => {
    for (const [place, reportIt] of EVERY_PLACE) {
      reportIt(build(nest, 'pin', 'HIDDEN'));
      const entries = strict.flatMap((one) => one.entries.splice(0));
      const lines = strict.flatMap((one) => one.lines.splice(0));
      const leaks = leaksOf([...lines, String(entries[0].message), whole(entries[0])]);
      expect([place, entries.length, leaks]).toEqual([place, FORMATS.length, []]);
      if (leaksOf(open.lines.splice(0)).length > 0) shownOpenly++;
    }
  });
  fc.assert(property, { seed: 11, numRuns });
  // It is the redaction that keeps it out, and not that the nests are never shown.
  expect(shownOpenly).toBeGreaterThan(0.85 * numRuns * EVERY_PLACE.length);
});

/** Opens one dispatcher of each type, and gives for each a look at all that has left it. */
async function openBackends() {
  const outputs: Record<string, () => string> = {};
  function open(name: string, options: (keep: (text: unknown) => true, stream: Writable) => object) {
    let output = '';
    const keep = (text: unknown): true => ((output += `${text}\n`), true);
    const stream = new Writable({ write: (chunk, _, done) => done(void keep(chunk)) });
    dispatchers.open(name, { ...STRICT, ...options(keep, stream) } as any);
    outputs[name] = () => output;
  }

  open('console', (keep) => {
    jest.spyOn(process.stdout, 'write').mockImplementation(keep);
    return { type: 'console', to: 'stdout' };
  });
  open('callback', (keep) => ({ type: 'callback', callback: (entry: unknown) => keep(whole(entry)) }));
  open('pino', (_, stream) => ({ type: 'logger', to: pino(stream) }));
  open('host console', (_, stream) => ({ type: 'logger', to: new Console(stream) }));
  open('winston', (_, stream) => ({
    type: 'logger',
    to: winston.createLogger({ transports: [new winston.transports.Stream({ stream })] }),
  }));
  open('log4js', (keep) => ({
    type: 'log4js',
    config: {
      appenders: { out: { type: { configure: () => (event: unknown) => keep(whole(event)) } } },
      categories: { default: { appenders: ['out'], level: 'all' } },
    },
  }));
  later(useOpenTelemetry());
  open('otel', (keep) => {
    const onEmit = ({ body, attributes }: any) => keep(whole([body, attributes]));
    const processors = [{ onEmit, forceFlush: async () => {}, shutdown: async () => {} }];
    return { type: 'otel', provider: new LoggerProvider({ processors }) };
  });

  const file = path.join(scratch(), 'app.log');
  open('file', () => ({ type: 'file', to: file }));
  const { got, port } = await tcpSink();
  open('syslog', () => ({ type: 'syslog', transport: 'tcp', host: '127.0.0.1', port, maxSize: 60_000 }));
  return Object.entries({ ...outputs, file: () => read(file), syslog: () => got.text });
}

test('leaves by no back-end', async () => {
  const outputs = await openBackends();
  for (const nest of fc.sample(nests, { seed: 13, numRuns: 15 })) {
    for (const [, reportIt] of EVERY_PLACE) reportIt(build(nest, 'pin', 'HIDDEN'));
    await dispatchers.flush();
  }
  PLACES.member('THE END');
  await dispatchers.flush();
  await until(() => outputs.every(([, output]) => output().includes('THE END')));
  for (const [name, output] of outputs) {
    const leak = leaksOf(output().split('\n'))[0];
    const { dropped } = dispatchers.find(name)!.stats;
    expect([name, leak, dropped, output().includes('[REDACTED]')]).toEqual([name, undefined, 0, true]);
  }
});

test('is not in what only the console would show of an object', () => {
  const seen = collect({ redact: 'pin' });
  class Card {
    #pin = 'HIDDEN';
    [inspect.custom]() {
      return `Card pin=${this.#pin}`;
    }
  }
  console.log(new Card());
  console.log(new Map([['pin', 'HIDDEN']]).entries());
  console.log(Object.assign([1], { pin: 'HIDDEN' }));
  console.log('%o', Object.defineProperty({ a: 1 }, 'pin', { value: 'HIDDEN' }));
  console.log(new Set([1]), { pin: 'HIDDEN' });
  expect(seen.lines.map((line) => line.slice('notice: '.length, -1))).toEqual([
    '{}',
    '{}',
    '[ 1 ]',
    '{ a: 1 }',
    "Set(1) { 1 } { pin: '[REDACTED]' }",
  ]);
});
