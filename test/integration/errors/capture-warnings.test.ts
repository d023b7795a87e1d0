// capture() under Node's flags for warnings. Each case needs a process.
import { read, run, scratch } from '../../support/helpers';

const WARNINGS = `process.emitWarning('one', 'ExperimentalWarning');
  process.emitWarning('two', 'DeprecationWarning', 'DEP9'); process.emitWarning('three');`;

test.each<[string[], Record<string, string>, string]>([
  [[], {}, 'one two three'],
  [['--no-warnings'], {}, ''],
  [[], { NODE_NO_WARNINGS: '1' }, ''],
  [[], { NODE_OPTIONS: '--no-warnings' }, ''],
  [['--no-deprecation'], {}, 'one three'],
  [['--disable-warning=ExperimentalWarning', '--disable_warning', 'DEP9'], {}, 'three'],
  [['--disable-warning=DEP9'], { NODE_OPTIONS: '--disable-warning "Warning"' }, 'one'],
])('the warnings that Node would print are reported: %j %j', (flags, env, expected) => {
  const shown = (code: string, pattern: RegExp) =>
    [...run(code, { flags, env }).stderr.matchAll(pattern)].map((match) => match[1]).join(' ');
  expect(shown(WARNINGS, /^\(node.*Warning: (\w+)/gm)).toBe(expected);
  expect(shown(`capture(); ${WARNINGS}`, /^(?:warning: \w*Warning: (\w+)|.+)/gm)).toBe(expected);
});

test.each([
  ['--trace-warnings', ['one', 'two', 'three']],
  ['--trace-deprecation', ['two']],
])('%s adds the stack', (flag, traced) => {
  const { stderr } = run(`capture(); ${WARNINGS}`, { flags: [flag] });
  expect([...stderr.matchAll(/: (\w+)\n +at .*main\.js/g)].map((match) => match[1])).toEqual(traced);
});

test('--throw-deprecation ends the program', () => {
  expect(run(`capture(); ${WARNINGS}`, { flags: ['--throw-deprecation'] })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('panic: two'),
  });
});

test.each([{ flags: ['--redirect-warnings=w.txt'] }, { env: { NODE_REDIRECT_WARNINGS: 'w.txt' } }])(
  'the file that warnings are sent to still gets them: %j',
  (options) => {
    const cwd = scratch();
    const { stderr } = run(`capture(); process.emitWarning('w')`, { cwd, ...options });
    expect(read(`${cwd}/w.txt`)).toContain('Warning: w\n');
    expect(stderr).toBe('warning: Warning: w\n');
  },
);

test.each([
  `process.removeAllListeners('warning'); capture()`,
  `const undo = capture(); process.removeAllListeners('warning'); undo()`,
])('a program that has silenced warnings hears none: %s', (code) => {
  expect(run(`${code}; process.emitWarning('w')`).stderr).toBe('');
});
