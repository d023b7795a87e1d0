import { Console } from 'node:console';
import { Writable } from 'node:stream';
import pino from 'pino';
import winston from 'winston';
import { dispatchers, report, textdomain } from '../../src/index';
import { createLogger } from '../../src/logger';
import { collect, ROOT, run } from '../support/helpers';

function sink() {
  const lines: string[] = [];
  const stream = new Writable({ write: (chunk, _, done) => done(void lines.push(String(chunk))) });
  return { lines, stream, json: () => lines.map((line) => JSON.parse(line)) };
}

const winstonTo = (stream: Writable, options = {}) =>
  winston.createLogger({ transports: [new winston.transports.Stream({ stream })], ...options });

function reportEach() {
  for (const reason of ['TRACE', 'ASSERT', 'INFO', 'WARNING', 'ERROR', 'ALERT'] as const) {
    report.log(reason, reason, undefined, { isFatal: false });
  }
}

function reportFully() {
  const cause = Object.assign(new RangeError('far'), { pin: 'hunter2' });
  const values = { id: 7, pin: 'hunter2', level: 'mine', message: 'mine', msg: 'mine' };
  textdomain('lib').report.child({ job: 1 }).mistake('100%s of {id}', values, { cause, tags: 'slow' });
}

const OPTIONS = { type: 'logger', redact: 'pin', fields: { lib: '1.0' } } as const;
const FIELDS = {
  ...{
    lib: '1.0',
    job: 1,
    id: 7,
    pin: '[REDACTED]',
    _level: 'mine',
    reason: 'MISTAKE',
    domain: 'lib',
    tags: ['slow'],
  },
  err: { type: 'RangeError', message: 'far', pin: '[REDACTED]', stack: expect.stringContaining(__filename) },
};

test('pino gets the text, flat fields and the error, without secrets', () => {
  const { stream, json } = sink();
  dispatchers.open('host', { ...OPTIONS, to: pino(stream).child({ app: 1 }) });
  reportFully();
  expect(json()).toMatchObject([
    { ...FIELDS, app: 1, level: 40, msg: '100%s of 7', _msg: 'mine', message: 'mine' },
  ]);
});

test('so does winston', () => {
  const { stream, json } = sink();
  const format = winston.format.combine(winston.format.splat(), winston.format.json());
  dispatchers.open('host', { ...OPTIONS, to: winstonTo(stream, { format }).child({ app: 1 }) });
  reportFully();
  expect(json()).toMatchObject([
    { ...FIELDS, app: 1, level: 'warn', message: '100%s of 7', _message: 'mine' },
  ]);
});

test("no value takes the place of the host's name, bindings or message", () => {
  const { stream, lines, json } = sink();
  const to = pino({ name: 'host', messageKey: 'text' }, stream).child({ app: 1 });
  dispatchers.open('pino', { type: 'logger', to });
  dispatchers.open('winston', { type: 'logger', to: winstonTo(stream, { defaultMeta: { app: 1 } }) });
  report.notice('hello {name}', { name: 'ann', app: 2, text: 'mine' });
  expect(lines).toHaveLength(2);
  expect(json()).toMatchObject([
    { name: 'host', _name: 'ann', app: 1, _app: 2, text: 'hello ann', _text: 'mine' },
    { name: 'ann', app: 1, _app: 2, message: 'hello ann' },
  ]);
});

test('a host that only makes JSON of its fields still has the whole error', () => {
  const lines: string[] = [];
  const write = (fields: object) => lines.push(JSON.stringify(fields));
  dispatchers.open('host', { ...OPTIONS, to: { info: write, error: write, child() {} } as any });
  reportFully();
  expect(JSON.parse(lines[0]).err).toEqual(FIELDS.err);
});

test("a console gets the dispatcher's line", () => {
  const [out, error] = [sink(), sink()];
  dispatchers.open('host', { type: 'logger', to: new Console(out.stream, error.stream), redact: 'pin' });
  report.trace('100%% {pin}', { pin: 1 });
  report.warning('careful');
  expect([out.lines, error.lines]).toEqual([['trace: 100%% [REDACTED]\n'], ['warning: careful\n']]);
});

test("the host's level decides, also when it changes", () => {
  const { stream, json } = sink();
  const to = pino({ level: 'error' }, stream);
  dispatchers.open('host', { type: 'logger', to });
  reportEach();
  to.level = 'trace';
  reportEach();
  expect(json().map(({ level }) => level)).toEqual([50, 60, 10, 20, 30, 40, 50, 60]);
});

test.each([
  ['npm', 'silly', 'silly,debug,info,warn,error,error'],
  ['syslog', 'debug', 'debug,debug,info,warning,error,crit'],
] as const)("winston's %s levels are found", (name, level, expected) => {
  const { stream, json } = sink();
  dispatchers.open('host', {
    type: 'logger',
    to: winstonTo(stream, { levels: winston.config[name].levels, level }),
  });
  reportEach();
  expect(
    json()
      .map(({ level }) => level)
      .join(),
  ).toBe(expected);
});

test('what is no logger is refused', () => {
  expect(() => dispatchers.open('host', { type: 'logger' } as any)).toThrow(/"host".to: a value is required/);
  expect(() => dispatchers.open('host', { type: 'logger', to: {} as any })).toThrow(
    /use a pino or winston logger/,
  );
});

test('a report that comes back through createLogger() is not made again, however late', () => {
  const seen = collect();
  const ours = createLogger();
  const queue: any[][] = [];
  const later = (...args: any[]) => queue.push(args);
  dispatchers.open('direct', { type: 'logger', to: ours });
  dispatchers.open('child', { type: 'logger', to: ours.child({ a: 1 }) });
  dispatchers.open('queued', { type: 'logger', to: { info: later, error: later, child() {} } as any });
  ours.info('once');
  ours.info(...queue.shift()!);
  expect([seen.texts, queue]).toEqual([['once'], []]);
});

test('a host whose output leads back to createLogger() does not get it again', () => {
  const lines: string[] = [];
  const write = (line: string) => lines.push(line) < 10 && createLogger().info(line);
  dispatchers.open('host', { type: 'logger', to: pino({}, { write }) });
  report.notice('once');
  expect(lines).toHaveLength(1);
});

test('with no other dispatcher, what comes back goes to stderr', () => {
  const { stderr } = run(`
    dispatchers.open('default', { type: 'logger', to: require(${JSON.stringify(`${ROOT}/dist/logger.js`)}).createLogger() });
    report.notice('kept');`);
  expect(stderr).toBe('notice: kept\n');
});

test.each([
  ['console', 'console', 'notice: reported\nnotice: printed\n'],
  [
    'winston',
    `winston.createLogger({ format: winston.format.printf((info) => info.message), transports: [new winston.transports.Console()] })`,
    'reported\nprinted\n',
  ],
])('capture() and %s make no loop', (_, host, expected) => {
  const { stdout, stderr } = run(`
    const winston = require(${JSON.stringify(require.resolve('winston'))});
    dispatchers.open('default', { type: 'logger', to: ${host} });
    capture({ stdout: true, stderr: true });
    report.notice('reported');
    console.log('printed');`);
  expect([stdout, stderr]).toEqual([expected, '']);
});
