const common = {
  testEnvironment: 'node',
  watchPathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/coverage/'],
  transform: {
    '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', transform: { useDefineForClassFields: false } } }],
  },
  // These are ESM only. The build converts them to CommonJS; for the source, jest has to.
  transformIgnorePatterns: [
    '/dist/',
    '/node_modules/(?!messageformat|gettext-parser|content-type|string-width|strip-ansi|ansi-regex|get-east-asian-width)',
  ],
};

// The tests expect the same output whatever the developer's language, time zone and terminal.
const PERSONAL = /^(LANGUAGE|LC_.*|NO_COLOR|FORCE_COLOR|JOURNAL_STREAM|REASONLOG_.*)$/;
for (const name of Object.keys(process.env)) if (PERSONAL.test(name)) delete process.env[name];
process.env.LANG = 'C.UTF-8';
process.env.TZ = 'UTC';

/** The tests that need servers, other runtimes or the compiler, and so take their time. */
const SLOW = ['<rootDir>/test/integration/', '<rootDir>/test/types/'];

/** For test/setup/coverage.mjs, which adds what the tests' own processes ran. */
const COVERAGE = {
  collectCoverage: true,
  coverageProvider: 'v8',
  coverageReporters: ['none'],
  reporters: ['default', ['jest-monocart-coverage', { outputDir: 'coverage/jest', reports: ['raw'] }]],
};

module.exports = {
  testTimeout: 60_000,
  maxWorkers: '100%',
  ...(process.env.CHILD_COVERAGE && COVERAGE),
  projects: [
    {
      ...common,
      displayName: 'unit',
      setupFiles: ['<rootDir>/test/setup/environment.js'],
      globalSetup: '<rootDir>/test/setup/build-code.js',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: SLOW,
    },
    {
      ...common,
      displayName: 'integration',
      globalSetup: '<rootDir>/test/setup/build-all.js',
      testMatch: SLOW.map((folder) => `${folder}**/*.test.ts`),
    },
  ],
};
