// Follows a page as a reader would: saves each named block as a file, types each command of a `console` block,
// and compares what it prints with what the page shows.
import { blocksOf } from '../../support/docs';
import { until } from '../../support/helpers';
import { freePort } from '../../support/servers';
import { project, save } from './project';
import { shell } from './shell';

/** Without what differs from run to run. */
const steady = (text: string) =>
  text
    .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z|\b\d{13}\b/g, 'TIME')
    .replace(/"pid":\d+,"hostname":"[^"]*"/g, 'PROCESS')
    .replace(/\b[0-9a-f]{24}\b/g, 'ID')
    .replace(/[\d.]+ ms\b|"ms":[\d.]+/g, 'DURATION')
    .replace(/ at \/\S*\//g, ' at ');

/** The commands of a `console` block, each with the output below it. */
const commandsOf = (code: string) =>
  [...code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({ command, shown }));

/**
 * Gives the page's commands with their real output, and with the output that the page shows. A command whose
 * output ends in ^C is a server: it runs until the commands of the next block have ended.
 */
async function follow(page: string) {
  const cwd = project();
  const port = String(await freePort());
  const steps: { command: string; shown: string; output: () => string }[] = [];
  let server: ReturnType<typeof shell> | undefined;
  let status: number | null = 0;

  for (const { language, file, code: original } of blocksOf(page)) {
    const code = original.replace(/\b3000\b/g, port);
    if (file) save(cwd, file, code);
    if (language !== 'console') continue;

    const earlierServer = server;
    for (const { command, shown } of commandsOf(code)) {
      const run = shell(cwd, `(exit ${status}); ${command}`); // so that `echo $?` works
      steps.push({ command, shown: shown.replace('^C\n', ''), output: run.output });
      if (shown.endsWith('^C\n')) {
        server = run;
        await until(run.output);
      } else status = await run.status;
    }
    await earlierServer?.signal('SIGINT');
  }
  return {
    real: steps.map(({ command, output }) => `$ ${command}\n${output()}`).join(''),
    shown: steps.map(({ command, shown }) => `$ ${command}\n${shown}`).join(''),
  };
}

test.each([
  'docs/start.md',
  'docs/guides/command-line.md',
  'docs/guides/service.md',
  'docs/guides/library.md',
  'docs/guides/moving.md',
])(
  'each command of %s prints what the page shows',
  async (page) => {
    const { real, shown } = await follow(page);
    expect(shown).toContain('$ npx tsx');
    expect(steady(real)).toBe(steady(shown));
  },
  180_000,
);
