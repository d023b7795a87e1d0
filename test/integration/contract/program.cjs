// The application in one cell of the matrix: it reports through a fault, and then ends in one of the ways.
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { dispatchers, report } = require('../../..');

const { kind, target, fault, ending, isBulky } = JSON.parse(process.argv[2]);

function post(body) {
  return new Promise((resolve, reject) => {
    const signal = fault === 'stalled' ? AbortSignal.timeout(6_000) : undefined;
    const answered = (answer) =>
      answer.resume().statusCode === 200 ? resolve() : reject(new Error(`status ${answer.statusCode}`));
    http
      .request(target.url, { method: 'POST', agent: false, signal }, answered)
      .on('error', reject)
      .end(body);
  });
}

/** Each sets its side up once, and returns the options of the dispatcher. */
const KINDS = {
  plain: () => target,
  http: () => ({ type: 'http', ...target }),
  stream() {
    const to = target.file ? fs.createWriteStream(target.file) : net.connect(target).unref();
    return { type: 'file', to };
  },
  callback: () => ({ type: 'callback', callback: (entry, dispatcher) => post(dispatcher.format(entry)) }),
  own() {
    dispatchers.register('batches', (options, dispatcher, host) => {
      const lines = [];
      host.declare({ confirms: true });
      return {
        write: (entry, line) => void lines.push(line),
        async flush() {
          const batch = lines.splice(0);
          if (batch.length === 0) return;
          await post(batch.join('')).catch((error) => {
            host.dropped(batch.length);
            throw error;
          });
          host.written(batch.length);
        },
      };
    });
    return { type: 'batches' };
  },
  logger() {
    const pino = require('pino');
    return { type: 'logger', to: pino(pino.destination({ dest: target.file, sync: true })) };
  },
  log4js() {
    const log4js = require('log4js');
    const refuse = () => fs.appendFileSync(`${target.file}/below`, '');
    const out =
      fault === 'refusing' ? { type: { configure: () => refuse } } : { type: 'file', filename: target.file };
    const config = { appenders: { out }, categories: { default: { appenders: ['out'], level: 'all' } } };
    if (fault === 'restarted') {
      log4js.configure(config);
      process.once('message', () => log4js.configure(config));
    }
    return { type: 'log4js', ...(fault !== 'absent' && fault !== 'restarted' && { config }) };
  },
  otel() {
    const { BatchLogRecordProcessor, LoggerProvider } = require('@opentelemetry/sdk-logs');
    const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-http');
    const isHopeless = fault === 'absent' || fault === 'stalled';
    const exporter = new OTLPLogExporter({ url: target.url, timeoutMillis: isHopeless ? 2_000 : 30_000 });
    require('../../../dist/otel').useOpenTelemetry();
    return {
      type: 'otel',
      provider: new LoggerProvider({ processors: [new BatchLogRecordProcessor({ exporter })] }),
    };
  },
};

const opened = new Set();
let reported = 0;

function burst(count, size = 0) {
  for (let n = 0; n < count; n++) report.notice(`<r${reported++}${'x'.repeat(size)}>`, {}, { to: 'it' });
}

async function ask(step) {
  process.send(step);
  await once(process, 'message');
  // What the receiver did may reach us in the same turn as the answer.
  await sleep(1);
}

async function drain() {
  do await sleep(20).then(() => dispatchers.flush());
  while (dispatchers.find('it').stats.waiting > 0);
}

// After every listener, the library's included.
const { emit } = process;
process.emit = (event, ...args) => {
  const result = emit.call(process, event, ...args);
  if (event === 'exit')
    fs.writeSync(3, JSON.stringify({ reported, stats: [...opened].map(({ stats }) => stats) }));
  return result;
};

const ENDINGS = {
  'by itself': () => undefined,
  'close()': () => dispatchers.close('it').then(() => process.exit(0)),
  'process.exit()': () => process.exit(0),
  'an uncaught report': () => report.error(`<r${reported++}>`, {}, { to: 'it' }),
};

async function main() {
  const options = KINDS[kind]();
  const open = (more) => {
    // What is announced of one that has been replaced is no report of the program's.
    const it = { ...options, domains: { reasonlog: 'NONE' }, ...more };
    dispatchers.configure({ dispatchers: { default: { type: 'console' }, it } });
    opened.add(dispatchers.find('it'));
  };
  open();
  if (fault === 'stalled' || fault === 'restarted') {
    burst(10);
    await drain();
  }
  await ask('strike');
  burst(...(isBulky ? [2_600, 7_000] : [20]));
  if (fault === 'reloaded') open({ utc: true });
  if (fault === 'restarted') {
    await sleep(200);
    await ask('mend');
    await drain();
  }
  process.disconnect();
  setImmediate(() => {
    burst(10);
    ENDINGS[ending]();
  });
}

void main();
