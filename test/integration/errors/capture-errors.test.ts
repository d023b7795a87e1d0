// capture() with each kind of uncaught error. Each case needs a process.
import { run, scratch } from '../../support/helpers';

test.each([
  ['bad.cjs', `require(FILE)`, '\n\nlet x = ;', 9],
  ['bad.mjs', `import(FILE)`, '\n\nlet x = ;', 9],
  ['b ä d.mjs', `require(FILE)`, '\n\n\tlet x = ;', 10],
  ['bad.mjs', `import(FILE)`, '\n\nimport { none } from "node:fs";', 10],
  [
    'bad.js',
    `new (require('vm').Script)(fs.readFileSync(FILE, 'utf8'), { filename: FILE })`,
    '\r\n\r\n)\r\n',
    1,
  ],
  ['bad.cjs', `require(FILE)`, '\n\nif (1) {', undefined],
])('the place of a SyntaxError in %s is named: %s of %j', (name, load, source, column) => {
  const file = `${scratch({ [name]: source })}/${name}`;
  const { status, stdout, stderr } = run(`capture(); const FILE = ${JSON.stringify(file)};
    dispatchers.open('json', { type: 'console', to: 'stdout', format: 'json' }); ${load}`);
  expect(status).toBe(1);
  expect(stderr).toContain(`\n  at ${file}:3`);
  expect(JSON.parse(stdout)).toMatchObject({
    tags: ['uncaught'],
    location: { file, line: 3, ...(column && { column }) },
  });
});

test.each([`JSON.parse('{')`, `throw new Error('db:5432\\nis\\n^\\n\\ndown')`, `require('./none')`])(
  'any other error is placed at its first frame: %s',
  (code) => {
    const { stderr } = run(
      `capture(); dispatchers.open('default', { type: 'console', format: 'json' }); ${code}`,
    );
    expect(JSON.parse(stderr).location).toMatchObject({ file: expect.stringMatching(/main\.js$/), line: 2 });
  },
);

test.each(['throw', 'strict', 'warn', 'warn-with-error-code', 'none'])(
  '--unhandled-rejections=%s ends the program, and speaks, as it does without capture()',
  (mode) => {
    const outcome = (setUp: string) => {
      const code = `${setUp} Promise.reject(new Error('lost')); setImmediate(() => fs.writeSync(1, 'went on'))`;
      const { status, stdout, stderr } = run(code, { flags: [`--unhandled-rejections=${mode}`] });
      return { status, stdout, speaks: stderr.includes('lost') };
    };
    expect(outcome('capture();')).toEqual(outcome(''));
  },
);

test.each(['null', 'undefined', 'Symbol()', 'Object.create(null)', 'revoked', 'unreadable'])(
  'a thrown %s is a PANIC, not a fault of the monitor',
  (value) => {
    const code = `capture(); const { proxy: revoked, revoke } = Proxy.revocable({}, {}); revoke();
      const unreadable = Object.defineProperty(new SyntaxError('x'), 'stack', { get() { throw 1; } });
      setImmediate(() => { throw ${value}; })`;
    expect(run(code)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^panic: /m) });
  },
);
