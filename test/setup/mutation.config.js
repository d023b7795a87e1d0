// jest's configuration for Stryker, which knows no projects. Mutants live in the source, so dist/ is not built anew.
const { projects } = require('../../jest.config');

const { globalSetup, displayName, ...unit } = projects[0];

// Stryker loads every file that matches for each mutant, whatever its option --testFiles says.
const tests = process.env.TESTS ?? '{value,format,dispatch,backends}/*';

module.exports = {
  ...unit,
  rootDir: '../..',
  testEnvironment: require.resolve('./first-failure'),
  testMatch: [`<rootDir>/test/${tests}.test.ts`],
  testTimeout: 3_000,
};
