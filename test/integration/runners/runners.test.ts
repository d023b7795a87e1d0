import fs from 'node:fs';
import { launch, read, ROOT, scratch } from '../../support/helpers';

const MODULES = `${__dirname}/node_modules`;

/** A user's project, with the package installed as a copy, so that the runners treat it as a dependency. */
function project() {
  const cwd = scratch({
    'package.json': '{}',
    'suite.cjs': read(`${__dirname}/suite.cjs`),
    'jest.test.cjs': `require('./suite.cjs')({ test, expect, beforeEach, afterEach, runner: jest }, require('reasonlog'));`,
    'vitest.spec.mjs': `import * as vitest from 'vitest'; import * as reasonlog from 'reasonlog'; import suite from './suite.cjs';
      suite({ ...vitest, runner: vitest.vi }, reasonlog);`,
    'vitest.config.mjs': `export default { test: { server: { deps: { external: [/suite/] } } } };`,
    'node_modules/reasonlog/package.json': read(`${ROOT}/package.json`),
  });
  fs.cpSync(`${ROOT}/dist`, `${cwd}/node_modules/reasonlog/dist`, { recursive: true });
  fs.symlinkSync(`${ROOT}/node_modules`, `${cwd}/node_modules/reasonlog/node_modules`);
  for (const name of ['vitest', 'jest-environment-jsdom'])
    fs.symlinkSync(`${MODULES}/${name}`, `${cwd}/node_modules/${name}`);
  return cwd;
}

const JEST = ['jest/bin/jest.js', 'jest.test', '--json', '--no-cache', '--transform={}'];
const VITEST = ['vitest/vitest.mjs', 'run', 'vitest.spec', '--reporter=json'];

test.each([
  ['jest', '--env=node', JEST],
  ['jest', '--env=jsdom', JEST],
  ['vitest', '--environment=node --pool=threads', VITEST],
  ['vitest', '--environment=jsdom --pool=forks', VITEST],
])(
  'fake timers in %s %s neither break a dispatcher nor are held up by one',
  async (_, flags, [program, ...args]) => {
    const cwd = project();
    const more = [...flags.split(' '), '--testTimeout=30000', '--outputFile=results.json'];
    const { status, stdout } = await launch(process.execPath, [`${MODULES}/${program}`, ...args, ...more], {
      cwd,
    }).ended;
    const [file] = JSON.parse(read(`${cwd}/results.json`)).testResults;
    const failures = file.assertionResults.flatMap((one: any) =>
      one.failureMessages.map((text: string) => `${one.title}: ${text}`),
    );
    expect([failures, file.message]).toEqual([[], '']);
    expect([status, file.assertionResults.length]).toEqual([0, 13]);
    expect(stdout).toContain('notice: on the console\n');
  },
  180_000,
);
