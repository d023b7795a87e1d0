// `npm run coverage`: the source that the unit tests run, in jest itself and in the processes that they start.
// Arguments go to jest. The report is printed, and written to coverage/report/index.html.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CoverageReport } from 'monocart-coverage-reports';

const children = path.resolve('coverage/children');
fs.rmSync('coverage', { recursive: true, force: true });
fs.mkdirSync(children, { recursive: true });

// With this variable the build writes source maps, and jest.config.js records coverage.
const env = { ...process.env, CHILD_COVERAGE: children };
const jest = ['node_modules/jest/bin/jest.js', ...process.argv.slice(2), '--selectProjects', 'unit'];
const { status } = spawnSync(process.execPath, jest, { env, stdio: 'inherit' });

const report = new CoverageReport({
  inputDir: 'coverage/jest/raw',
  outputDir: 'coverage/report',
  reports: ['console-details', 'v8'],
  entryFilter: { '**/{node_modules,vendor}/**': false, '**/{dist,src,adapters}/**': true },
  sourceFilter: '{src,adapters}/**',
  all: ['src', 'adapters'],
});
await report.addFromDir(children);
await report.generate();
process.exitCode = status;
