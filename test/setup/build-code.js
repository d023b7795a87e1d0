// jest runs this before the unit tests, so that one which starts a process never meets a stale dist/.
const { execFileSync } = require('node:child_process');

module.exports = ({ rootDir }) =>
  void execFileSync(process.execPath, ['build.mjs', '--no-types'], { cwd: rootDir, stdio: 'inherit' });
