// What becomes of lines when the process or a transport ends.
import { node, ROOT, scratch } from '../../support/helpers';

/** Runs `code` beside a module `./target.js` whose export is `target`. */
function run(code: string, target = '() => {}') {
  const folder = scratch({
    'main.js': `const pino = require(${JSON.stringify(`${ROOT}/dist/pino.js`)});
      const logger = pino({ base: null, timestamp: false, transport: { target: './target.js' } });
      ${code}`,
    'target.js': `const { Writable } = require('node:stream'); module.exports = ${target};`,
  });
  return node([`${folder}/main.js`]);
}

const SLOW = `async () => new Writable({ write: (line, _, done) => setTimeout(() => done(console.log(JSON.parse(line).msg)), 5) })`;

test.each([
  ['by itself', '', 0],
  ['by process.exit()', 'process.exit(3)', 3],
  ['on an uncaught error', 'throw new Error("boom")', 1],
])('a slow transport gets every line when the process ends %s', (_, end, expected) => {
  const { stdout, status } = run(`for (let n = 0; n < 30; n++) logger.info(n); ${end}`, SLOW);
  expect(stdout.trim().split('\n').map(Number)).toEqual([...Array(30).keys()]);
  expect(status).toBe(expected);
});

test('a listener for the exit can still log', () => {
  expect(run(`process.on('exit', () => logger.info('bye'))`, SLOW).stdout).toBe('bye\n');
});

test('a transport that fails is announced with the count of lost lines, and the program goes on', () => {
  const { stderr, status } = run(
    `logger.info('first'); logger[pino.symbols.streamSym].on('close', () => logger.info('second'))`,
    `() => { throw new Error('no key'); }`,
  );
  expect(stderr).toMatch(/"\.\/target\.js" failed; no key/);
  expect(stderr).toMatch(/dropped 2 reports/);
  expect(status).toBe(0);
});

test('flush() calls back when the transport has the lines', () => {
  const target = `() => new Writable({ write: (line, _, done) => done(console.log('written')) })`;
  expect(run(`logger.info('m'); logger.flush(() => console.log('flushed'))`, target).stdout).toBe(
    'written\nflushed\n',
  );
});

test('stdout gets all of a large backlog at process.exit()', () => {
  const code = `const logger = require('reasonlog/pino')(); for (let n = 0; n < 50000; n++) logger.info(n); process.exit()`;
  expect(node(['-e', code], { cwd: ROOT }).stdout.split('\n')).toHaveLength(50_001);
});

test('an ES module imports it by default and by name, and can start a transport', () => {
  const code = `import main, { pino, destination, levels } from 'reasonlog/pino';
    pino({ transport: { target: 'pino-pretty', options: { ignore: 'time,level,pid,hostname' } } }).info('%s %s %d', main === pino, typeof destination, levels.values.info)`;
  expect(node(['--input-type=module', '-e', code], { cwd: ROOT }).stdout).toBe('true function 30\n');
});

test('with sync, a transport has the line when the call returns', () => {
  const code = `pino({}, pino.transport({ target: './target.js', sync: true })).info('m'); process.kill(process.pid, 'SIGKILL')`;
  const target = `() => new Writable({ write: (line, _, done) => done(console.log('written')) })`;
  expect(run(code, target).stdout).toBe('written\n');
});

test('a target is looked for where a bundler says it is', () => {
  const code = `globalThis.__bundlerPathsOverrides = { bundled: __dirname + '/target.js' };
    pino({ transport: { target: 'bundled' } }).info('found')`;
  expect(run(code, SLOW).stdout).toBe('found\n');
});
