import { blocksOf } from '../../support/docs';
import { project, save } from './project';
import { shell } from './shell';

const blocks = blocksOf('docs/guides/tests.md');
const commands = blocks.filter(({ language }) => language === 'sh');
const REPORT = /(warning|error): (the price is zero|free is not a price)/;

async function run(command: string) {
  const cwd = project();
  for (const { file, code } of blocks) if (file) save(cwd, file, code);
  const { status, output } = shell(cwd, command);
  return { status: await status, output: output() };
}

describe.each(commands)('the guide to tests: $heading', ({ code }) => {
  test('passes, and prints no report', async () => {
    const { status, output } = await run(code);
    expect(output).toMatch(/2 passed|pass [12]/);
    expect(status).toBe(0);
    expect(output).not.toMatch(REPORT);
  });

  test('prints the reports with REASONLOG_MODE=debug', async () => {
    const { status, output } = await run(`REASONLOG_MODE=debug ${code}`);
    expect(output).toMatch(REPORT);
    expect(status).toBe(0);
  });
});
