// Builds the code in dist/. docs/architecture.md says what is where, and why.
import path from 'node:path';
import { defineConfig } from 'rolldown';
import { licences } from './build/licences.mjs';
import {
  builtInsWithoutRequire,
  datesWithoutParsing,
  fileOf,
  lazyFiles,
  mainEntryAs,
  refusal,
  requireAsImport,
} from './build/plugins.mjs';
import manifest from './package.json' with { type: 'json' };

/** Entry points that work in every runtime, beside the core. */
const PORTABLE = { logger: 'src/logger.ts', fetch: 'adapters/fetch/index.ts' };

/** Entry points that need Node, each with what it exports. */
const NODE_ONLY = {
  web: ['createApp', 'memoryStore'],
  express: ['createMiddleware'],
  fastify: ['createPlugin'],
  redis: ['redisStore'],
  otel: ['useOpenTelemetry'],
};

/** Packages that ship in dist/vendor/. Each is ESM only, or is large and little of it is used. */
const VENDORED = [
  '@babel/parser',
  '@date-fns/utc/date',
  '@fastify/busboy',
  '@noble/hashes/hmac',
  '@noble/hashes/sha2',
  'date-fns/endOfDay',
  'date-fns/endOfISOWeek',
  'date-fns/endOfMonth',
  'date-fns/format',
  'date-fns/locale/en-US',
  'iconv-lite',
  'ignore',
  'messageformat',
  'messageformat/functions',
  'string-width',
  'yaml',
];

/** reasonlog/pino exports one function, in which Node cannot find the names for `import { pino }` unless it reads this. */
const PINO_NAMES =
  '0 && (module.exports = { pino, destination, transport, multistream, levels, stdSerializers, stdTimeFunctions, symbols, version });';

/** require('reasonlog/pino') gives the function in a page too. jest's jsdom, where a module has a file, gets Node's. */
const PINO_BY_REQUIRE = `const own = module;
module.exports = own.filename ? own.require('../pino.js') : require('./pino.mjs').default;
`;

const INSTALLED = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const byName = (names, valueOf) => Object.fromEntries(names.map((name) => [name, valueOf(name)]));
const vendorFile = (name) => name.replace('@', '').replaceAll('/', '-');

const COMMONJS = {
  format: 'cjs',
  exports: 'named',
  chunkFileNames: 'shared-[name].js',
  strict: true,
  esModule: true,
  generatedCode: { symbols: false },
};

const forNode = {
  input: {
    index: 'src/index.ts',
    core: 'src/setup/core-on-node.ts',
    'core-by-require': 'src/setup/core-by-require.ts',
    cli: 'src/cli/main.ts',
    pino: 'src/pino.ts',
    ...PORTABLE,
    ...byName(Object.keys(NODE_ONLY), (name) => `adapters/${name}/index.ts`),
    // The two shared files, which `codeSplitting` fills. Unless they are entries, each export is a getter, which slows loading.
    'shared-core': 'src/setup/api.ts',
    'shared-node': 'src/setup/node.ts',
  },
  preserveEntrySignatures: 'allow-extension',
  platform: 'node',
  external: (id) => VENDORED.includes(id) || INSTALLED.some((name) => `${id}/`.startsWith(`${name}/`)),
  // By its name, so that the application's export conditions also choose what the other entry points start.
  plugins: [mainEntryAs({ id: 'reasonlog', external: true }), lazyFiles(), builtInsWithoutRequire()],
  output: {
    ...COMMONJS,
    dir: 'dist',
    comments: false,
    // V8 reads a file faster when all of it is ASCII.
    charset: 'ascii',
    postFooter: ({ fileName }) => (fileName === 'pino.js' ? PINO_NAMES : ''),
    // Only for `npm run coverage`. The code is not minified, so users need none.
    sourcemap: Boolean(process.env.CHILD_COVERAGE),
    paths: byName(VENDORED, (name) => `./vendor/${vendorFile(name)}.js`),
    // Each file adds to the time that loading takes, so all that "reasonlog" imports is gathered in two.
    codeSplitting: {
      groups: [
        { name: 'core', test: /src.(setup.(api|start|portable-dispatchers)|backends.browser-console)\.ts$/ },
        { name: 'node', test: /src.setup.node\.ts$|^\0built-in:/ },
      ],
    },
  },
};

const vendor = {
  input: Object.fromEntries(VENDORED.map((name) => [vendorFile(name), name])),
  platform: 'node',
  plugins: [builtInsWithoutRequire(), datesWithoutParsing(), licences()],
  output: {
    ...COMMONJS,
    dir: 'dist/vendor',
    minify: true,
    codeSplitting: { groups: [{ name: 'built-ins', test: /^\0built-in:/ }] },
  },
};

const forBundlers = {
  input: { core: 'src/core.ts', pino: 'src/pino/browser.ts', ...PORTABLE },
  platform: 'browser',
  // As package.json's sideEffects says: only an entry point does anything by being loaded.
  treeshake: { moduleSideEffects: (id) => id === path.resolve('src/core.ts') },
  // Or sprintf-js would overwrite a page's own global sprintf().
  transform: { define: { 'typeof window': '"undefined"' } },
  // An inlined constant would leave a bare import behind, of which esbuild warns.
  optimization: { inlineConst: false },
  preserveEntrySignatures: 'allow-extension',
  plugins: [
    mainEntryAs({ id: path.resolve('src/core.ts') }),
    requireAsImport(INSTALLED),
    datesWithoutParsing(),
    licences(),
    fileOf('index.d.mts', `export * from '../types/src/index.js';\n`),
    fileOf('pino.cjs', PINO_BY_REQUIRE),
    ...Object.entries(NODE_ONLY).map(([name, exports]) => refusal(name, exports)),
  ],
  output: {
    format: 'esm',
    dir: 'dist/esm',
    comments: { jsdoc: false, legal: false },
    entryFileNames: '[name].mjs',
    chunkFileNames: 'parts/[name].mjs',
    minifyInternalExports: false,
    // A file for each part that a page can do without. It holds what the part imports, less what is in those above it.
    codeSplitting: {
      groups: [
        { name: 'report', test: /src.(setup.start|report.default-domain|backends.browser-console)\.ts$/ },
        { name: 'message-format', test: /src.message.mf\.ts$/ },
        { name: 'translation', test: /src.report.domain\.ts$/ },
        { name: 'stored-messages', test: /src.message.restore\.ts$/ },
        { name: 'dispatchers', test: /src.setup.portable-dispatchers\.ts$/ },
      ],
    },
  },
};

export default defineConfig([forNode, vendor, forBundlers]);
