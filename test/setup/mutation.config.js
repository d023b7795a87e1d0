// jest's configuration for Stryker, which knows no projects. Mutants live in the source, so dist/ is not built anew.
const { projects } = require('../../jest.config');

const { globalSetup, displayName, ...unit } = projects[0];

module.exports = {
  ...unit,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/{value,format,dispatch,backends}/*.test.ts'],
};
