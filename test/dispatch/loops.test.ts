import { once } from 'node:events';
import net from 'node:net';
import { dispatchers, type Entry, report } from '../../src/index';
import { collect, later, sleep, until } from '../support/helpers';
import { listen } from '../support/servers';

/** A client that connects on first use, and calls back from its socket's events. */
async function sharedClient() {
  const { port } = await listen(net.createServer((socket) => socket.pipe(socket)));
  const waiting: (() => void)[] = [];
  let socket: net.Socket | undefined;
  later(() => socket?.destroy());
  return {
    query(done: () => void) {
      socket ??= net
        .connect(port, '127.0.0.1')
        .on('error', () => {})
        .on('data', (bytes) => bytes.forEach(() => waiting.shift()!()));
      waiting.push(done);
      socket.write('.');
    },
  };
}

function openCallback(callback: (entry: Entry) => unknown) {
  const texts: string[] = [];
  const log = dispatchers.open('log', {
    type: 'callback',
    callback: (entry) => (texts.push(String(entry.message)), callback(entry)),
  });
  return { log, texts };
}

describe("the application's reports reach a back-end", () => {
  test('from a connection that the back-end used first', async () => {
    const client = await sharedClient();
    const { texts } = openCallback(() => client.query(() => {}));
    report.notice('started');
    for (let n = 0; n < 20; n++)
      await new Promise((done) => client.query(() => done(report.warning('missing'))));
    expect(texts).toEqual(['started', ...Array(20).fill('missing')]);
  });

  test('also while the write that opened it is still under way', async () => {
    const client = await sharedClient();
    let finish = () => {};
    const slow = new Promise<void>((resolve) => (finish = resolve));
    const { texts } = openCallback(async () => {
      client.query(() => {});
      await slow;
    });
    report.notice('started');
    await new Promise((done) =>
      client.query(async () => {
        report.warning('at once');
        await sleep(1);
        done(report.warning('later'));
      }),
    );
    finish();
    expect(texts).toEqual(['started', 'at once', 'later']);
  });

  test('from a timer that the back-end started', async () => {
    const jobs: (() => void)[] = [];
    let timer: NodeJS.Timeout | undefined;
    later(() => clearInterval(timer));
    const { texts } = openCallback(() => void (timer ??= setInterval(() => jobs.shift()?.(), 1)));
    report.notice('started');
    jobs.push(() => report.notice('job'));
    await until(() => jobs.length === 0);
    expect(texts).toEqual(['started', 'job']);
  });

  test('in a large burst from such a timer', async () => {
    const job = () => Array.from({ length: 5_000 }, () => report.notice('row'));
    const { log, texts } = openCallback(() => void (texts.length === 1 && setImmediate(job)));
    report.notice('started');
    await until(() => texts.length > 1);
    expect(log.stats).toMatchObject({ written: 5_001, dropped: 0 });
  });

  test.each<[string, (n: number) => unknown]>([
    ['other reports come between them', () => report.notice('other')],
    [
      'they pause now and then',
      (n) => n === 600 && jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 5_000),
    ],
  ])('in any number from a shared connection, if %s', async (_, between) => {
    const client = await sharedClient();
    const { log } = openCallback(() => client.query(() => {}));
    report.notice('started');
    for (let n = 0; n < 1_200; n++) {
      await new Promise((done) => client.query(() => done(report.warning('missing'))));
      between(n);
    }
    expect(log.stats.dropped).toBe(0);
  });

  test('from a connection that is opened anew each hour, by the report that it has closed', async () => {
    const now = jest.spyOn(Date, 'now');
    let hours = 0;
    const closeLater = () => {
      now.mockReturnValue(++hours * 3_600_000);
      report.warning('closed');
    };
    const { texts } = openCallback(() => void (hours < 20 && setImmediate(closeLater)));
    report.notice('started');
    await until(() => hours === 20);
    expect(texts).toHaveLength(21);
  });
});

describe('a loop', () => {
  test('through a timer ends, with one alert and a true count, and is then known', async () => {
    const told = collect({ accept: 'ALERT' });
    const { log, texts } = openCallback(() => void setImmediate(() => report.notice('stored')));
    report.notice('first');
    await until(() => log.stats.dropped === 1);
    report.notice('second');
    await until(() => log.stats.dropped === 2);
    expect(texts).toEqual(['first', ...Array(5).fill('stored'), 'second']);
    expect(log.stats).toEqual({ taken: 9, written: 7, waiting: 0, dropped: 2 });
    expect(told.lines).toEqual([expect.stringContaining('its writes keep causing reports')]);
  });

  test('whose text keeps changing ends too', async () => {
    collect({ accept: 'ALERT' });
    const { log, texts } = openCallback(
      ({ message }) => void setImmediate(() => report.notice(`${message}!`)),
    );
    report.notice('x');
    await until(() => log.stats.dropped);
    expect(texts.at(-1)).toBe('x!!!!!');
  });

  /** A back-end whose own connection reports for each answer. */
  async function echoing(onAnswer: () => void) {
    const client = await sharedClient();
    let unanswered = 0;
    const opened = openCallback(() => {
      unanswered++;
      client.query(() => (onAnswer(), unanswered--));
    });
    return { ...opened, rest: () => until(() => unanswered === 0) };
  }

  test('through a connection that reports each answer ends, and does not start over', async () => {
    const told = collect({ accept: 'ALERT' });
    const { log, texts, rest } = await echoing(() => report.notice('stored'));
    report.notice('first');
    await rest();
    expect(log.stats).toEqual({ taken: 1_002, written: 1_001, waiting: 0, dropped: 1 });
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
    report.notice('second');
    await rest();
    expect(texts.slice(1_001)).toEqual(['second', 'stored']);
    expect(told.lines[0]).toContain('its writes keep causing reports');
  });

  test('that doubles with each answer ends too', async () => {
    collect({ accept: 'ALERT' });
    const { log, rest } = await echoing(() => (report.notice('answered'), report.notice('stored')));
    report.notice('first');
    await rest();
    expect(log.stats.written).toBeLessThan(10_000);
  });

  test('through flush() ends', async () => {
    collect({ accept: 'ALERT' });
    const flush = () => new Promise((done) => setImmediate(() => done(report.notice('flushed'))));
    dispatchers.register('own', () => ({ write() {}, flush }));
    const log = dispatchers.open('log', { type: 'own' });
    for (let n = 0; n < 10; n++) await dispatchers.flush();
    expect(log.stats.written).toBe(5);
  });

  test('between two back-ends that await their own reports does not start', async () => {
    const calls: string[] = [];
    for (const name of ['a', 'b']) {
      const callback = async () => {
        calls.push(name);
        await once(net.createServer().close(), 'close');
        report.notice('stored');
      };
      dispatchers.open(name, { type: 'callback', callback });
    }
    report.notice('x');
    await until(() => dispatchers.list().every(({ stats }) => stats.waiting === 0));
    expect(calls.sort()).toEqual(['a', 'a', 'b', 'b']);
  });
});
