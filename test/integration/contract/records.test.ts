import { Writable } from 'node:stream';
import { dispatchers, report, textdomain } from '../../../src/index';
import { caught, read, scratch, sleep, until } from '../../support/helpers';
import { rsyslog } from '../../support/rsyslog';
import { collector } from '../http/support';

/** Each gives its own options, and what has arrived so far. */
type Setup = () => Promise<[options: any, arrived: () => string]> | [options: any, arrived: () => string];

function inMemory(options: (add: (text: string) => void) => object): ReturnType<Setup> {
  let text = '';
  return [options((more) => (text += more)), () => text];
}

function inFile(options: (to: string) => object): ReturnType<Setup> {
  const to = `${scratch({ log: '' })}/log`;
  return [options(to), () => read(to)];
}

const overSyslog =
  (transport: string): Setup =>
  async () => {
    const server = await rsyslog(transport);
    return [
      { type: 'syslog', ...server.options[transport] },
      () =>
        server
          .texts()
          .map((text) => `${text}\n`)
          .join(''),
    ];
  };

const BACKENDS: Record<string, Setup> = {
  console: () =>
    inMemory((add) => {
      jest.spyOn(process.stdout, 'write').mockImplementation((text) => (add(String(text)), true));
      return { type: 'console', to: 'stdout', color: false };
    }),
  file: () => inFile((to) => ({ type: 'file', to, time: false })),
  'buffered file': () => inFile((to) => ({ type: 'file', to, time: false, buffer: true })),
  'file by function': () => inFile((to) => ({ type: 'file', to: () => to, time: false })),
  writable: () =>
    inMemory((add) => ({
      type: 'file',
      time: false,
      to: new Writable({ write: (data, _, done) => setImmediate(() => (add(data), done())) }),
    })),
  callback: () =>
    inMemory((add) => ({
      type: 'callback',
      callback: (entry: any, dispatcher: any) => sleep(1).then(() => add(dispatcher.format(entry))),
    })),
  async http() {
    const { url, posts } = await collector();
    const format = (text: string) => text;
    return [{ type: 'http', url, format }, () => posts.map(({ body }) => body).join('')];
  },
  log4js: () =>
    inFile((filename) => {
      const appenders = { out: { type: 'file', filename, layout: { type: 'messagePassThrough' } } };
      return {
        type: 'log4js',
        config: { appenders, categories: { default: { appenders: ['out'], level: 'all' } } },
      };
    }),
  ...Object.fromEntries(
    ['local', 'udp', 'tcp', 'tls'].map((transport) => [`syslog over ${transport}`, overSyslog(transport)]),
  ),
};

describe.each(Object.entries(BACKENDS))('%s', (_, setup) => {
  /** What arrives of `act`'s reports, with nothing to push them out but close(). */
  async function outcome(common: object, act: () => unknown) {
    const [options, arrived] = await setup();
    dispatchers.open('it', { accept: 'NOTICE-', formatReason: 'IGNORE', ...options, ...common });
    await act();
    report.notice('end');
    await dispatchers.close();
    report.notice('after the close');
    await until(() => arrived().endsWith('end\n'));
    return arrived().slice(0, -'end\n'.length);
  }

  test('writes each accepted report once, in order, also around a flush', async () => {
    const texts = [...Array(200).keys()].map((n) => `${n} ü😀 %s\n`);
    const act = async () => {
      report.info('not accepted');
      texts.slice(0, 100).forEach((text) => report.notice(text));
      await dispatchers.flush();
      texts.slice(100).forEach((text) => report.notice(text));
    };
    expect(await outcome({}, act)).toBe(texts.join(''));
  });

  test('shows values as they were, redacted and in its own locale', async () => {
    const { __x } = textdomain('contract', { translator: ({ msgid }) => `de ${msgid}` });
    const values = { n: 1, pin: 1234 };
    const act = () => [
      report.notice('{n}', values),
      caught(() => report.error(__x('{pin}', values))),
      (values.n = 2),
    ];
    expect(await outcome({ locale: 'de', redact: 'pin' }, act)).toBe('1 pin=[REDACTED]\nde [REDACTED] n=1\n');
  });

  test("keeps users' text in one record, without control codes", async () => {
    expect((await outcome({}, () => report.notice('a\n<0>b\x1b[2J'))).replace('#012', '\n')).toBe(
      'a\n    <0>b\\x1b[2J\n',
    );
  });
});
