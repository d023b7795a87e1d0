const common = {
  testEnvironment: 'node',
  transform: {
    '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', transform: { useDefineForClassFields: false } } }],
  },
  // These are ESM only. The build converts them to CommonJS; for the source, jest has to.
  transformIgnorePatterns: [
    '/dist/',
    '/node_modules/(?!messageformat|gettext-parser|content-type|string-width|strip-ansi|ansi-regex|get-east-asian-width)',
  ],
};

process.env.TZ = 'UTC';
for (const name of ['LANGUAGE', 'LC_ALL', 'LC_MESSAGES', 'NO_COLOR', 'FORCE_COLOR', 'REASONLOG_MODE']) {
  delete process.env[name];
}
process.env.LANG = 'C.UTF-8';

module.exports = {
  testTimeout: 60_000,
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/integration/'],
    },
    { ...common, displayName: 'integration', testMatch: ['<rootDir>/test/integration/**/*.test.ts'] },
  ],
};
