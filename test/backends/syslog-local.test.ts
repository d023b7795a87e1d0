import childProcess, { type ChildProcess } from 'node:child_process';
import { dispatchers, report } from '../../src/index';
import { collect, scratch, until } from '../support/helpers';

const { spawn } = childProcess;
const open = () => dispatchers.open('syslog', { type: 'syslog', path: `${scratch()}/none.sock` });

/** Starts `start()` in place of each shell that the transport asks for. */
function replaceShell(start: (args: string[], options: object, count: number) => ChildProcess) {
  const children: ChildProcess[] = [];
  jest.spyOn(childProcess, 'spawn').mockImplementation((_, args, options) => {
    children.push(start(args as string[], options, children.length));
    return children.at(-1)!;
  });
  return children;
}

describe('a shell that cannot be started', () => {
  // The stand-in for kill() stays on the child for good: the real one would signal this whole process group.
  const kill = jest.fn();
  beforeEach(() => {
    kill.mockClear();
    replaceShell((args, options) => Object.assign(spawn(`${scratch()}/missing`, args, options), { kill }));
  });

  test('is announced, and gets no signal', async () => {
    const seen = collect({ accept: 'WARNING-' });
    const syslog = open();
    report.notice('x');
    await dispatchers.flush();
    expect(seen.lines).toEqual([expect.stringContaining('ENOENT')]);
    expect(syslog.stats.waiting).toBe(1);
    expect(kill).not.toHaveBeenCalled();
    await dispatchers.close('syslog');
  });

  test('gets no signal when the dispatcher closes before Node has told of the failure', async () => {
    dispatchers.open('syslog', { type: 'syslog', path: `${scratch()}/none.sock`, flags: 'ndelay' });
    await dispatchers.close();
    expect(childProcess.spawn).toHaveBeenCalledTimes(1);
    expect(kill).not.toHaveBeenCalled();
  });
});

describe("a service manager's signal", () => {
  /** The transport's own script, with `grep` as a logger that confirms each record. */
  const withGrep = ([flag, script]: string[]) => [
    flag!,
    script!.replace(/logger.*/, "grep --line-buffered '>.'"),
  ];

  test.each(['SIGTERM', 'SIGINT', 'SIGHUP'] as const)('%s does not end the logger', async (signal) => {
    const children = replaceShell((args, options) => spawn('/bin/sh', withGrep(args), options));
    const seen = collect({ accept: 'WARNING-' });
    const syslog = open();
    report.notice('started');
    await dispatchers.flush();
    children[0]!.kill(signal);
    report.notice('stopping');
    await dispatchers.flush();
    expect(syslog.stats.written).toBe(2);
    expect(children).toHaveLength(1);
    expect(seen.lines).toEqual([]);
  });

  test('that ends a shell which has only just started is no failure', async () => {
    replaceShell((args, options, count) =>
      spawn('/bin/sh', count === 0 ? ['-c', 'kill -TERM $$'] : withGrep(args), options),
    );
    const seen = collect({ accept: 'WARNING-' });
    const syslog = open();
    report.notice('stopping');
    await until(() => syslog.stats.written === 1);
    expect(seen.lines).toEqual([]);
  });
});
