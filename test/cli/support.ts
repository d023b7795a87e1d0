import { Readable } from 'node:stream';
import { run } from '../../src/cli/run';

/** Runs a command line in the test's own process, and gives what a child process would. */
export async function command(args: string[], { cwd = '.', input = '' as string | Buffer } = {}) {
  const output = { stdout: '', stderr: '' };
  const spies = [
    ...(['stdout', 'stderr'] as const).map((name) =>
      jest.spyOn(process[name], 'write').mockImplementation((text) => {
        output[name] += text;
        return true;
      }),
    ),
    jest.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)]) as any),
  ];
  const before = process.cwd();
  process.chdir(cwd);
  try {
    return { status: await run(args), ...output };
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}
