// The oldest and the newest SDK that the peer range admits, and the one in between that the unit tests use.
import fs from 'node:fs';
import http from 'node:http';
import { launch, ROOT, scratch } from '../../support/helpers';
import { listen } from '../../support/servers';

const SDKS = [
  {
    name: 'the oldest SDK',
    folder: `${ROOT}/test/integration/otel-oldest`,
    logsApi: '@opentelemetry/api-logs',
    setUp: `const make = (Processor, options) => new Processor(exporter, options);
      const provide = (processor) => (provider.addLogRecordProcessor(processor), provider);
      const provider = new sdk.LoggerProvider();`,
  },
  ...[
    { name: 'the last SDK with api-logs', folder: ROOT, logsApi: '@opentelemetry/api-logs' },
    { name: 'the newest SDK', folder: `${ROOT}/test/integration/otel-newest`, logsApi: '@opentelemetry/api' },
  ].map((sdk) => ({
    ...sdk,
    setUp: `const make = (Processor, options) => new Processor({ exporter, ...options });
      const provide = (processor) => new sdk.LoggerProvider({ processors: [processor] });`,
  })),
];

describe.each(SDKS)('$name', ({ folder, logsApi, setUp }) => {
  let cwd: string;

  // The package is copied, so that it finds these versions of OpenTelemetry and no others.
  beforeAll(() => {
    cwd = scratch();
    for (const name of ['dist', 'package.json']) {
      fs.cpSync(`${ROOT}/${name}`, `${cwd}/node_modules/reasonlog/${name}`, { recursive: true });
    }
    fs.symlinkSync(`${folder}/node_modules/@opentelemetry`, `${cwd}/node_modules/@opentelemetry`);
  });

  /** Runs a job that registers a global provider, reports `count` times and ends by itself. */
  async function job(processor: string, count: number, { status = 200, before = '' } = {}) {
    let arrived = 0;
    const receiver = http.createServer(async (req, res) => {
      arrived += String(Buffer.concat(await req.toArray())).split('"NOTICE"').length - 1;
      res.writeHead(status).end('{}');
    });
    const { url } = await listen(receiver);
    const code = `const { dispatchers, report } = require('reasonlog');
      const sdk = require('@opentelemetry/sdk-logs');
      const { logs } = require('${logsApi}');
      const exporter = new (require('@opentelemetry/exporter-logs-otlp-http').OTLPLogExporter)({ url: '${url}/v1/logs' });
      ${setUp}
      logs.setGlobalLoggerProvider(provide(${processor}));
      ${before}
      require('reasonlog/otel').useOpenTelemetry();
      const otel = dispatchers.open('default', { type: 'otel' });
      for (let n = 0; n < ${count}; n++) report.notice('x');
      process.on('exit', () => console.log(JSON.stringify(otel.stats)));`;
    const { stdout, ...ending } = await launch(process.execPath, ['-e', code], { cwd }).ended;
    return { ...ending, arrived, stats: JSON.parse(stdout || '{}') };
  }

  const BATCH = 'make(sdk.BatchLogRecordProcessor)';
  const SIMPLE = 'make(sdk.SimpleLogRecordProcessor)';

  test.each([
    ['a batch processor', 6_000, BATCH],
    ['one with little room', 100, 'make(sdk.BatchLogRecordProcessor, { maxQueueSize: 10 })'],
    ['a simple processor', 200, SIMPLE],
    [
      "a processor of one's own around one",
      6_000,
      `((inner) => ({ onEmit: (record) => inner.onEmit(record), forceFlush: () => inner.forceFlush() }))(${BATCH})`,
    ],
  ])('a job that ends by itself exports more than %s holds', async (_, count, processor) => {
    const { status, stderr, arrived, stats } = await job(processor, count);
    expect(stderr).toBe('');
    expect(status).toBe(0);
    expect(stats.written).toBe(count);
    expect(arrived).toBe(count);
  });

  test("reports wait while the exporter is full of other people's records", async () => {
    const before = `for (let n = 0; n < 30; n++) logs.getLogger('other').emit({ body: 'x' });`;
    expect((await job(SIMPLE, 5, { before })).arrived).toBe(5);
  });

  test('what the collector refuses is announced and counted', async () => {
    const { stderr, stats } = await job(BATCH, 5, { status: 400 });
    expect(stats).toEqual({ taken: 5, written: 0, waiting: 0, dropped: 5 });
    expect(stderr).toMatch(/^alert: [^]*dropped 5 reports\n$/);
  });
});
