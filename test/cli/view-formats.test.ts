// The formats that view reads, and the wrappers that it reads them in.
import pino from 'pino';
import { textdomain } from '../../src/index';
import { collect } from '../support/helpers';
import { command } from './support';

const view = async (lines: string[], ...args: string[]) =>
  (await command(['view', ...args], { input: lines.join('\n') })).stdout;
const withoutTime = (text: string) => text.replace(/\[\d{4}-.*?Z\] /g, '');

describe.each(['json', 'pino', 'ecs', 'gcp', 'datadog', 'lambda', 'logfmt'])('the format %s', (format) => {
  const { report, defineErrors } = textdomain('shop.db');
  const errors = defineErrors({ NO_CD: { message: 'no CD', hint: 'list them with {command}' } });

  function logged() {
    const seen = collect({ format, fields: { service: 'till' } });
    const cause = Object.assign(new RangeError('deep'), { errno: 5 });
    const error = Object.assign(new TypeError('why', { cause }), { code: 'E_WHY' });
    report.info('hidden');
    report.notice('started');
    report.child({ requestId: 7 }).mistake('a "slow"\nquery', { rows: 2 }, { tags: ['row'] });
    report.alert('it broke', {}, error);
    report.warning(errors.NO_CD({ command: '{ls}' }));
    return seen.lines;
  }

  test.each(['--accept=MISTAKE', '--tag=row', '--where=requestId=7', '--where=rows=2'])(
    '%s finds the report, with its context, values and fields',
    async (option) => {
      const shown = withoutTime(await view(logged(), option, '--domain=shop', '--since=1h'));
      const [, pairs = ''] = /^mistake: a "slow"\n\s+query (.*)\n$/.exec(shown) ?? [];
      expect(pairs.split(' ').sort()).toEqual([
        'domain=shop.db',
        'requestId=7',
        'rows=2',
        'service=till',
        'tags=row',
      ]);
    },
  );

  test('an error has its own fields, its cause and the stacks', async () => {
    const shown = withoutTime(await view(logged(), '--code=E_WHY'));
    expect(shown).toMatch(
      /^alert: it broke; why; deep service=till domain=shop\.db err\.code=E_WHY err\.cause\.errno=5\n/,
    );
    expect(shown).toMatch(
      /caused by TypeError \[E_WHY\]: why\n +at .*view-formats[^]*caused by RangeError: deep\n +at /,
    );
  });

  test('a cause that is no error gets no stack', async () => {
    const seen = collect({ format });
    report.warning('failed', {}, { cause: 'busy' });
    expect(withoutTime(await view(seen.lines))).toBe('warning: failed; busy domain=shop.db\n');
  });

  test('what a collector wants repeated is shown once', async () => {
    const seen = collect({ format });
    report
      .child({ trace_id: 'a'.repeat(32) })
      .notice('served', { method: 'PUT', ms: 3 }, { tags: ['access'] });
    expect((await view(seen.lines)).match(/PUT|a{32}/g)).toHaveLength(2);
  });

  test('a report has its code and its hint', async () => {
    const shown = withoutTime(await view(logged(), '--code=NO_CD'));
    expect(shown).toMatch(/^warning: no CD .*\bcode=NO_CD\b.*\n +hint: list them with \{ls\}\n$/);
  });
});

describe("pino's own lines", () => {
  function lines(options: object, log: (logger: any) => void) {
    const written: string[] = [];
    log(pino(options, { write: (line: string) => void written.push(line) }));
    return written;
  }

  test.each<[string, object]>([
    ['as they come', {}],
    ['with ISO times', { timestamp: pino.stdTimeFunctions.isoTime }],
    ['with Unix times', { timestamp: pino.stdTimeFunctions.unixTime }],
    ['with labels for levels', { formatters: { level: (level: string) => ({ level }) } }],
    ['with the key "message"', { messageKey: 'message' }],
  ])('are read %s', async (_, options) => {
    const written = lines({ name: 'shop', ...options }, (logger) => logger.warn({ reason: 'full' }, 'disk'));
    expect(withoutTime(await view(written, '--since=1h'))).toBe('warning: disk reason=full domain=shop\n');
  });

  test('may lack the time or the message, and have levels of their own', async () => {
    const written = [
      ...lines({ timestamp: false, customLevels: { audit: 45 } }, (logger) => logger.audit('paid')),
      ...lines({}, (logger) => logger.info({ a: 1 })),
    ];
    expect(await view(written)).toMatch(/^warning: paid\n\[.*\] notice: a=1\n$/);
  });

  test('give an error its class and stack', async () => {
    const written = lines({}, (logger) => logger.error(new RangeError('far')));
    expect(await view(written)).toMatch(/\] error: far\n +RangeError: far\n +at /);
  });
});

describe('wrappers', () => {
  const TIME = '2026-12-18T10:00:00.123456789Z';
  const LINE = JSON.stringify({
    time: '2026-12-18T10:00:00.000Z',
    level: 'warn',
    reason: 'WARNING',
    msg: 'größe',
  });
  const [START, END] = [LINE.slice(0, 30), LINE.slice(30)];
  const docker = (log: string, stream = 'stdout') => JSON.stringify({ log, stream, time: TIME });
  const journal = (MESSAGE: unknown, more = {}) => JSON.stringify({ PRIORITY: '6', MESSAGE, ...more });

  test.each([
    ["Docker's json-file", [docker(`${LINE}\n`)], ''],
    ['its pieces', [docker(START), docker('other\n', 'stderr'), docker(`${END}\r\n`)], ''],
    ['a last piece that never came', [docker(LINE)], ''],
    ['CRI', [`${TIME} stdout F ${LINE}`], ''],
    ['its pieces', [`${TIME} stdout P ${START}`, `${TIME} stderr F other`, `${TIME} stdout F ${END}`], ''],
    ['kubectl', [`[pod/shop-1/app] ${LINE}`], '[pod/shop-1/app] '],
    ['kubectl with timestamps', [`[pod/shop-1/app] ${TIME} ${LINE}`], '[pod/shop-1/app] '],
    ['compose', [`shop-1  | ${LINE}`], 'shop-1  | '],
    ['compose in colour', [`\x1b[36mshop-1  | \x1b[0m${TIME} ${LINE}`], 'shop-1  | '],
    ['the journal', [journal(LINE, { SYSLOG_IDENTIFIER: 'shop' })], 'shop: '],
    ['its bytes', [journal([...Buffer.from(LINE)])], ''],
    ['its pieces', [journal(START, { _LINE_BREAK: 'line-max' }), journal(END)], ''],
    ["Docker's pieces in it", [journal(START, { CONTAINER_PARTIAL_MESSAGE: 'true' }), journal(END)], ''],
  ])('%s', async (_, lines, origin) => {
    expect(await view(lines, '--accept=WARNING')).toBe(
      `${origin}[2026-12-18T10:00:00.000Z] warning: größe\n`,
    );
  });

  test('a line that is no report comes out with its origin and time', async () => {
    expect(await view([docker('listening\n'), 'db-1  | ready'])).toBe(`${TIME} listening\ndb-1  | ready\n`);
  });

  test('a report is not taken for a wrapper because of its values', async () => {
    const line = JSON.stringify({ level: 30, msg: 'sent', log: 'a', stream: 'b' });
    expect(await view([line])).toBe('notice: sent log=a stream=b\n');
  });

  test('a message that journalctl has left out is named', async () => {
    expect((await command(['view'], { input: journal(null) })).stderr).toMatch(/-:1: .*give it --all/);
  });
});
