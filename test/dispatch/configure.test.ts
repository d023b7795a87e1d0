import fs from 'node:fs';
import { dispatchers, report } from '../../src/index';
import { collect, later, read, run, scratch, until } from '../support/helpers';

const names = () => dispatchers.list().map(({ name }) => name);

function setUp(content: string | Buffer, name = 'log.yaml') {
  const folder = scratch({ [name]: content });
  process.env.LOG_DIR = folder;
  later(() => delete process.env.LOG_DIR);
  return { folder, file: `${folder}/${name}` };
}

const CLEAN = `dispatchers:
  log:
    type: file
    to: \${LOG_DIR}/\${LOG_NAME:-app}.log
    time: false
    formatReason: UPPERCASE
    mode: 1
    permissions: 0640
    rotate: { size: 10MB, keep: 3 }
`;
const JSON_TEXT = JSON.stringify(
  {
    ' Dispatchers': {
      log: {
        TYPE: ' File ',
        'to ': '${LOG_DIR}/app.log',
        Time: 'false',
        format_reason: 'uppercase',
        mode: '1',
        permissions: '0640',
        locale: null,
        ROTATE: { Keep: ' 3' },
      },
    },
  },
  null,
  '\t',
);

test.each<[string, string | Buffer]>([
  ['log.yaml', CLEAN],
  ['log.yml', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['log.yaml', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['log.yaml', CLEAN.replace('type: ', 'type:\u00a0')],
  ['log.json', `// a comment\n${JSON_TEXT}`],
])('%s as people save it gives the same dispatcher: %#', (name, content) => {
  const { folder, file } = setUp(content, name);
  dispatchers.configure(file);
  report.info('x');
  expect([read(`${folder}/app.log`), fs.statSync(`${folder}/app.log`).mode & 0o777]).toEqual([
    'INFO: x\n',
    0o640,
  ]);
});

test.each([
  [
    'bad: { type: file, to: a, mode: loud }',
    /log\.yaml: dispatchers\.bad\.mode: "loud" is not accepted; use one of NORMAL/,
  ],
  ['bad: { type: console, colr: true }', /dispatchers\.bad: unknown option "colr"; use .*color/],
  ['bad: { type: file, to: "${NOT_SET}" }', /dispatchers\.bad\.to: the environment has no NOT_SET/],
  ['bad: { type: file, to: "${LOG_DIR}" }', /dispatchers\.bad: cannot open .*EISDIR/],
  ['bad: { type: callback, callback: "() => 1" }', /use a function/],
  ['bad: { type: console, format: !!js/function "() => 1" }', /log\.yaml:3: .*Unresolved tag/],
  ['bad: { type: console, mode: 1, MODE: 2 }', /mode is given twice/],
  ['good: {}', /log\.yaml:3: .*Map keys must be unique/],
])('an error names its place and changes nothing: %s', (line, message) => {
  const seen = collect({}, 'good');
  const { folder, file } = setUp(
    `dispatchers:\n  good: { type: file, to: "\${LOG_DIR}/kept.log", replace: true }\n  ${line}\n`,
  );
  fs.writeFileSync(`${folder}/kept.log`, 'old\n');
  expect(() => dispatchers.configure(file)).toThrow(message);
  report.notice('x');
  expect([names(), seen.texts, read(`${folder}/kept.log`)]).toEqual([['good'], ['x'], 'old\n']);
});

test('a file past the size limit is refused', () => {
  expect(() => dispatchers.configure(setUp('#'.repeat(2 << 20)).file)).toThrow(/limit of 1 MiB/);
});

test('a new configuration closes what the old one alone had, and keeps what is unchanged', () => {
  collect({}, 'code');
  collect({}, 'unwanted');
  dispatchers.configure({ dispatchers: { a: { type: 'console' }, b: { type: 'console' } } });
  const a = dispatchers.find('a');
  dispatchers.configure({ dispatchers: { a: { type: 'console' }, unwanted: false } });
  expect(names()).toEqual(['code', 'a']);
  expect(dispatchers.find('a')).toBe(a);
});

test('a watched file is reloaded without losing a report, and a faulty version is announced', async () => {
  const config = (mode: string) =>
    `dispatchers: { log: { type: file, to: "\${LOG_DIR}/a.log", buffer: true, time: false, accept: NOTICE, mode: ${mode} } }`;
  const { folder, file } = setUp(config('normal'));
  const seen = collect({ accept: 'ALERT' });
  dispatchers.configure(file, { watch: true });
  let count = 0;
  const reporting = (test: () => unknown) => until(() => (report.notice(String(count++)), test()));
  fs.writeFileSync(file, config('loud'));
  await reporting(() => seen.texts.length);
  fs.writeFileSync(file, config('debug'));
  await reporting(() => dispatchers.find('log')?.mode === 'DEBUG');
  await dispatchers.flush();
  expect(read(`${folder}/a.log`).match(/\d+/g)?.map(Number)).toEqual([...Array(count).keys()]);
  expect(seen.texts).toEqual([expect.stringMatching(/stays as it was; .*"loud"/)]);
});

test('a signal reloads the file', () => {
  const cwd = scratch({ 'a.json': '{"dispatchers":{}}' });
  const code = `dispatchers.configure('a.json', { reloadOn: 'SIGUSR2' }); const timer = setTimeout(() => {}, 9000);
    fs.writeFileSync('a.json', '{"dispatchers":{"default":{"type":"console","mode":"debug"}}}');
    process.on('SIGUSR2', () => { report.trace('x'); clearTimeout(timer); }); process.kill(process.pid, 'SIGUSR2');`;
  expect(run(code, { cwd }).stderr).toBe('trace: x\n');
});
