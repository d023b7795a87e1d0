// Each release's own unit tests, unchanged, with today's package in place of its entry points.
import fs from 'node:fs';
import path from 'node:path';
import { launch, read, ROOT } from '../../support/helpers';
import { CORRECTED } from './corrected';
import { checkOut, RELEASES } from './support';

jest.setTimeout(1_500_000);

/** The source file that a release's tests import for each entry point. */
const ENTRY_POINTS = {
  'src/index.ts': 'reasonlog',
  'src/logger.ts': 'reasonlog/logger',
  ...Object.fromEntries(
    ['web', 'express', 'fastify', 'redis', 'otel'].map((name) => [
      `adapters/${name}/index.ts`,
      `reasonlog/${name}`,
    ]),
  ),
};

/** These are about that release's own folders, files and list of names. */
const NOT_OF_THE_API = ['/test/integration/', '/test/package/(layout|build|api|types)'];

function withTodaysPackage(commit: string) {
  const folder = checkOut(commit);
  for (const name of ['package.json', 'dist'])
    fs.cpSync(`${ROOT}/${name}`, `${folder}/${name}`, { recursive: true });
  for (const [file, name] of Object.entries(ENTRY_POINTS))
    fs.writeFileSync(`${folder}/${file}`, `module.exports = require('${name}');`);
  // Some of them wait for real time, which a busy machine can upset.
  fs.appendFileSync(`${folder}/test/support/helpers.ts`, 'jest.retryTimes(1);');
  return folder;
}

test.each(Object.entries(RELEASES))(
  'the tests of %s pass, but for the corrected results',
  async (version, commit) => {
    const cwd = withTodaysPackage(commit);
    const flags = [
      '--maxWorkers=3',

      '--json',
      '--outputFile=results.json',
      '--testPathIgnorePatterns',
      ...NOT_OF_THE_API,
    ];
    await launch(process.execPath, [`${ROOT}/node_modules/jest/bin/jest.js`, ...flags], { cwd }).ended;

    const { testResults, numPassedTests } = JSON.parse(read(`${cwd}/results.json`));
    const failures: [name: string, why: string][] = testResults.flatMap(
      ({ name, message, assertionResults }: any) => {
        const file = path.relative(`${cwd}/test`, name).replace('.test.ts', '');
        if (assertionResults.length === 0) return [[file, message]];
        return assertionResults
          .filter(({ status }: any) => status === 'failed')
          .map(({ fullName, failureMessages }: any) => [`${file}: ${fullName}`, failureMessages[0]]);
      },
    );
    const corrected: string[] = Object.values<string[]>(CORRECTED[version]).flat();
    const isOf = (start: string, [name]: string[]) => name.startsWith(start);

    expect(failures.filter((failure) => !corrected.some((start) => isOf(start, failure)))).toEqual([]);
    expect(corrected.filter((start) => !failures.some((failure) => isOf(start, failure)))).toEqual([]);
    expect(numPassedTests).toBeGreaterThan(400);
  },
);
