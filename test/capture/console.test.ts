import { run } from '../support/helpers';

test('the console and warnings are routed without recursion, until undone', () => {
  const { stdout, stderr } = run(`
    dispatchers.open('default', { type: 'callback', callback: async (e) => { await 1; console.log(e.reason + ' ' + e.message + ' ' + e.tags); } });
    const undo = capture(); const again = capture();
    console.log('a %d {b}', 1); console.error('e'); process.emitWarning('w');
    setTimeout(() => { again(); again(); console.warn('still'); undo(); console.log('plain'); }, 20);`);
  expect(stdout.split('\n')).toEqual([
    'NOTICE a 1 {b} console',
    'ERROR e console',
    'WARNING Warning: w process',
    'plain',
    'WARNING still console',
    '',
  ]);
  expect(stderr).toBe('');
});

const CALLS = `console.log('%s is %d, %o %j%%', 'a', 1, [1], { b: 2 }, 'more'); console.log(); console.info(new Map([[1, { a: 1n }]]));
  console.group('outer', { a: 1 }); console.warn('two\\nlines'); console.groupCollapsed(); console.debug(Symbol('s'), null);
  console.groupEnd(); console.table([{ a: 1, b: 'x' }, { a: 2 }], ['a']); console.groupEnd(); console.groupEnd();
  console.table('plain'); console.dir({ a: { b: { c: 1 } } }, { depth: 0 }); console.dirxml({ x: 1 }); console.count(); console.count();
  console.log(new (class Point { x = 1; })(), function named() {}, new Set([1]), Buffer.from('a'), new Date(0), /x/);
  console.assert(true, 'no'); console.assert(false, 'it is %d', 3); Error.stackTraceLimit = 1; console.trace('at', { a: 1 }); console.trace();`;
const PLAIN = `dispatchers.open('default', { type: 'callback', accept: 'ALL', callback: (e) => fs.writeSync(1, e.message + '\\n') });`;
const PATCHES = `const seen = []; for (const name of ['log', 'error', 'table', 'trace']) {
  const original = console[name]; console[name] = (...args) => { seen.push(name); original(...args); }; }`;

test.each([
  ['alone', ''],
  ['above patches', PATCHES],
])('each method reports, once, the text that it would have printed: %s', (_, patches) => {
  const output = (setUp: string) => {
    const { stdout, stderr } = run(`${setUp.replaceAll('\n', ' ')}\n${CALLS}`);
    return stdout.replace(/\/\S*main\.js/g, '') + stderr;
  };
  expect(output(`${PLAIN} ${patches} capture();`)).toBe(output('console._stderr = process.stdout;'));
});

test('an earlier patch still sees each call, and is put back', () => {
  const code = `${PATCHES} const { log } = console; const undo = capture(); console.log('a'); console.error('b');
    undo(); console.log(seen.join(), console.log === log);`;
  expect(run(code)).toMatchObject({ stdout: 'log,error true\n', stderr: 'notice: a\nerror: b\n' });
});

test('what a back-end prints for a report of an earlier patch is not silenced', () => {
  const code = `dispatchers.open('default', { type: 'callback', callback: (e) => console.info(String(e.message)) });
    console.log = () => report.notice('from the patch'); capture(); console.log('a');`;
  expect(run(code).stdout).toBe('a\nfrom the patch\n');
});

test('a later patch outlives the undo', () => {
  const code = `const undo = capture(); const { log } = console; console.log = (text) => log('> ' + text);
    console.log('a'); undo(); console.log('b'); capture(); console.log('c');`;
  expect(run(code)).toMatchObject({ stdout: '> b\n', stderr: 'notice: > a\nnotice: c\n' });
});

test("objects become text as each dispatcher's redaction leaves them", () => {
  const { stdout, stderr } =
    run(`dispatchers.open('safe', { type: 'console', to: 'stdout', redact: ['password'], mask: true });
    capture(); const user = { name: 'ada', password: 'SECRET' };
    console.log('%j %o %s', user, [user], user, new Map([['user', user]])); console.error(Object.assign(new Error('no'), { user }));
    console.dir(user); console.dirxml(user); console.table([user]); console.trace(user); console.assert(false, 'no', user);
    console.time(); console.timeLog(undefined, user); console.log('Bearer %s', 'SECRET-0123456789'); console.group(user);`);
  expect(stdout).not.toContain('SECRET');
  expect(stdout.match(/REDACTED/g)).toHaveLength(13);
  expect(stderr.match(/SECRET/g)).toHaveLength(13);
});

test("a captured call does not throw, nor reach a request's visitor", () => {
  const code = `capture({ stdout: true }); const onReport = (entry) => fs.writeSync(1, entry.taggedWith('no_session') + ' ');
    report.scope({ onReport }, () => { console.log('%j', { n: 1n }); process.stdout.write('raw\\n'); })`;
  expect(run(code)).toMatchObject({
    status: 0,
    stdout: 'true true ',
    stderr: expect.stringContaining('notice: [threw: '),
  });
});
