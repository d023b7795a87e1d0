// What becomes of a back-end's records at a flush, at close() and when the program ends.
import { type Backend, type BackendHost, type BackendTraits, dispatchers, report } from '../../src/index';
import { lastResortIfLost } from '../../src/dispatch/last-resort';
import type { OpenDispatcher } from '../../src/dispatch/open-dispatcher';
import { platform } from '../../src/support/platform';
import { caught, collect } from '../support/helpers';
import { holdTimers } from './clock';
import { program } from './fake-exit';

jest.mock('../../src/support/exit', () => jest.requireActual('./fake-exit'));

let stderr: string[];

beforeEach(() => {
  program.restart();
  stderr = [];
  jest.spyOn(platform, 'writeError').mockImplementation((text) => void stderr.push(text));
});

function open(traits: BackendTraits, methods: Partial<Backend> = {}) {
  let host!: BackendHost;
  dispatchers.register('own', (_options, _dispatcher, given) => {
    host = given;
    host.declare(traits);
    return { write() {}, ...methods };
  });
  const log = dispatchers.open('log', { type: 'own' }) as OpenDispatcher;
  return { log, host };
}

function deferred() {
  let resolve = () => {};
  const promise = new Promise<void>((given) => (resolve = given));
  return { promise, resolve };
}

const nextTurn = () => new Promise(setImmediate);

describe('when the program runs out of work', () => {
  function flushesOf(traits: BackendTraits) {
    const flush = jest.fn();
    return { flush, ...open(traits, { flush }) };
  }

  test.each([
    ['confirms', { confirms: true }],
    ['does not confirm', {}],
  ])('a back-end that %s gets one flush for each run of reports', (_, traits) => {
    const { flush, host } = flushesOf(traits);
    for (const text of ['a', 'b']) {
      report.notice(text);
      program.runOutOfWork();
      program.runOutOfWork();
    }
    host.written(2);
    expect(flush).toHaveBeenCalledTimes(2);
  });

  test('a back-end that has confirmed all gets no flush', () => {
    const { flush, host } = flushesOf({ confirms: true });
    report.notice('x');
    host.written(1);
    program.runOutOfWork();
    expect(flush).not.toHaveBeenCalled();
  });

  test('a write that hangs does not hold the program, if there is nothing to flush', () => {
    const timers = holdTimers();
    const write = deferred();
    open({}, { write: () => write.promise });
    report.notice('x');
    program.runOutOfWork();
    write.resolve();
    expect(timers.has(5_000)).toBe(false);
  });
});

describe('at the exit', () => {
  test('what a back-end writes at its last chance is not lost', () => {
    const { log, host } = open({ confirms: true, exit: () => host.written(1) });
    report.notice('x');
    program.exit();
    expect(log.stats).toEqual({ taken: 1, written: 1, waiting: 0, dropped: 0 });
  });

  test('what still waits is announced as dropped', () => {
    open({ confirms: true });
    report.notice('x');
    program.exit();
    expect(stderr).toEqual(['warning: dispatcher "log" dropped 1 report\n']);
  });

  test('a back-end with nothing waiting is left alone', () => {
    const exit = jest.fn();
    const { host } = open({ confirms: true, exit });
    report.notice('x');
    host.written(1);
    program.exit();
    expect(exit).not.toHaveBeenCalled();
  });

  test("a report from the program's own exit listener gets a last chance too", () => {
    const { log, host } = open({ confirms: true, exit: () => host.written(1) });
    program.exit();
    report.notice('x');
    expect(log.stats.written).toBe(1);
  });
});

describe('the process keeps no listener', () => {
  test('for a back-end that writes at once', () => {
    open({});
    report.notice('x');
    expect(program.countListeners()).toBe(0);
  });

  test('for a dispatcher that is closed', async () => {
    open({}, { flush() {} });
    report.notice('a');
    report.notice('b');
    await dispatchers.close();
    expect(program.countListeners()).toBe(0);
  });
});

describe('the report that ends the program', () => {
  const FATAL = 'error: fatal\n';
  const failUncaught = () => lastResortIfLost(caught(() => report.error('fatal')).entry);

  afterEach(() => dispatchers.close());

  test('stays off stderr if it was written at once', () => {
    open({});
    failUncaught();
    program.exit();
    expect(stderr).toEqual([]);
  });

  test('stays off stderr if it was written at once, though a later one is lost', () => {
    open({}, { write: (_entry, line) => void (line === FATAL || JSON.parse('{')) });
    failUncaught();
    report.notice('later');
    program.exit();
    expect(stderr).not.toContain(FATAL);
  });

  test('stays off stderr if it arrives before the exit', () => {
    const { host } = open({ confirms: true });
    failUncaught();
    host.written(1);
    program.exit();
    expect(stderr).toEqual([]);
  });

  test('goes to stderr if it still waits at the exit', () => {
    open({ confirms: true });
    failUncaught();
    program.exit();
    expect(stderr).toContain(FATAL);
  });

  test('goes to stderr if only an earlier one arrives', () => {
    const { host } = open({ confirms: true, exit: () => host.written(1) });
    report.notice('earlier');
    failUncaught();
    program.exit();
    expect(stderr).toContain(FATAL);
  });

  test('goes to stderr if the back-end drops it as it gets it', () => {
    const { host } = open({ confirms: true }, { write: () => host.dropped(1) });
    failUncaught();
    expect(stderr).toContain(FATAL);
  });

  test('goes to stderr at once if it waits for a destination that is failing', () => {
    const { host } = open({ confirms: true });
    host.fail(new Error('down'));
    host.written(0);
    failUncaught();
    expect(stderr).toContain(FATAL);
  });

  test('stays off stderr if the destination has recovered', () => {
    const { host } = open({});
    host.fail(new Error('down'));
    failUncaught();
    expect(stderr).not.toContain(FATAL);
  });

  test('waits for a back-end that has finish(), though no record waits', () => {
    expect(open({ confirms: true, finish() {} }).log.isBusy).toBe(true);
  });

  test('runs finish() in place of flush()', async () => {
    const calls: string[] = [];
    const { log } = open(
      { finish: () => void calls.push('finish') },
      { flush: () => void calls.push('flush') },
    );
    await log.finish();
    expect(calls).toEqual(['finish']);
  });

  test('flushes a back-end that has no finish()', async () => {
    const flush = jest.fn();
    await open({}, { flush }).log.finish();
    expect(flush).toHaveBeenCalledTimes(1);
  });
});

describe('close()', () => {
  test.each([
    ['has no flush()', {}, {}],
    ['has confirmed all', { confirms: true }, { flush() {} }],
  ])('closes a back-end that %s before it returns', (_, traits, methods) => {
    const close = jest.fn();
    open(traits, { ...methods, close });
    void dispatchers.close();
    expect(close).toHaveBeenCalledTimes(1);
  });

  test('closes a back-end only when its flush is over', async () => {
    const calls: string[] = [];
    open(
      {},
      { flush: () => nextTurn().then(() => calls.push('flushed')), close: () => void calls.push('closed') },
    );
    await dispatchers.close();
    expect(calls).toEqual(['flushed', 'closed']);
  });
});

describe('flush()', () => {
  test('reaches the back-end when its writes are over', async () => {
    const calls: string[] = [];
    open(
      {},
      { write: () => nextTurn().then(() => calls.push('written')), flush: () => void calls.push('flushed') },
    );
    report.notice('x');
    await dispatchers.flush();
    expect(calls).toEqual(['written', 'flushed']);
  });

  test('announces a flush that fails', async () => {
    const told = collect();
    open({}, { flush: jest.fn().mockRejectedValueOnce(new Error('down')) });
    await dispatchers.flush();
    expect(told.lines).toEqual([expect.stringMatching(/"log" failed; down/)]);
  });

  /** Whether a flush still waits after each five seconds, in which these numbers of records arrive. */
  async function waitsAfter(traits: BackendTraits, arrivals: number[]) {
    const timers = holdTimers();
    const answer = deferred();
    const { host } = open({ confirms: true, ...traits }, { flush: () => answer.promise });
    for (const text of 'abc') report.notice(text);
    let isWaiting = true;
    void dispatchers.flush().then(() => (isWaiting = false));
    const seen = [];
    for (const count of arrivals) {
      host.written(count);
      timers.pass(5_000);
      await nextTurn();
      seen.push(isWaiting);
    }
    host.written(3);
    answer.resolve();
    return seen;
  }

  test('gives up after five seconds, though records arrive', async () => {
    expect(await waitsAfter({}, [1])).toEqual([false]);
  });

  test('waits for a back-end that sends in batches as long as records arrive', async () => {
    expect(await waitsAfter({ sendsInBatches: true }, [1, 1, 0])).toEqual([true, true, false]);
  });
});

describe('with no other dispatcher to tell', () => {
  test('a loss goes to stderr', async () => {
    const { host } = open({ confirms: true });
    report.notice('x');
    host.dropped(1);
    await dispatchers.flush();
    expect(stderr).toEqual(['warning: dispatcher "log" dropped 1 report\n']);
  });

  test('a loss that the back-end expected stays off stderr', async () => {
    const { host } = open({ confirms: true });
    report.notice('x');
    host.dropped(1, { isExpected: true });
    await dispatchers.flush();
    expect(stderr).toEqual([]);
  });

  test('the loss of a write that rejects goes to stderr', async () => {
    open({}, { write: () => Promise.reject(new Error('down')) });
    report.notice('x');
    await dispatchers.flush();
    expect(stderr).toContain('warning: dispatcher "log" dropped 1 report\n');
  });
});
