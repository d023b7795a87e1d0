// jest runs this before the integration tests, which also read the package's declarations.
const { execFileSync } = require('node:child_process');

module.exports = ({ rootDir }) =>
  void execFileSync(process.execPath, ['build.mjs'], { cwd: rootDir, stdio: 'inherit' });
