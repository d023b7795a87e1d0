import { run } from '../support/helpers';
import { BOTH, logged } from './streams';

test('raw writes are left alone unless asked for', () => {
  expect(logged(`capture({ stderr: true }); process.stdout.write('a\\n')`)).toMatchObject({
    stdout: 'a\n',
    texts: [],
  });
});

test('each stream has its own reason, tag and unfinished line', () => {
  expect(logged(`${BOTH} stdout.write('a {x}'); stderr.write('b\\n'); stdout.write(' %s\\n')`)).toMatchObject(
    {
      stdout: '',
      stderr: '',
      records: [
        { reason: 'WARNING', msg: 'b', tags: ['stderr'] },
        { reason: 'NOTICE', msg: 'a {x} %s', tags: ['stdout'] },
      ],
    },
  );
});

test('lines are the same wherever the writes end, and in any encoding', () => {
  const { texts } =
    logged(`${BOTH} for (const byte of Buffer.from('ü😀\\r\\n\\nb\\n')) stdout.write(Uint8Array.of(byte));
    stdout.write('630a640a', 'hex'); stdout.write('');`);
  expect(texts).toEqual(['ü😀', '', 'b', 'c', 'd']);
});

test("callbacks, pipes and the stream's own errors work as before", () => {
  const { texts } = logged(`${BOTH} try { stdout.write(1); } catch (error) { report.notice(error.code); }
    stdout.write('a\\n', () => stdout.write('b\\n', 'utf8', () => require('stream').Readable.from(['c\\n', 'd\\n']).pipe(stdout)));`);
  expect(texts).toEqual(['ERR_INVALID_ARG_TYPE', 'a', 'b', 'c', 'd']);
});

test('the undo leaves the stream as it was', () => {
  const code = `const state = () => [process.stdout.write, Object.getPrototypeOf(process.stdout), Object.hasOwn(process.stdout, 'write'),
    process.listenerCount('exit'), process.listenerCount('beforeExit')];
    const before = state(); ${BOTH} undo(); require('assert').deepStrictEqual(state(), before); stdout.write('a')`;
  expect(run(code)).toMatchObject({ status: 0, stdout: 'a', stderr: '' });
});

test('patches from before and after are in force after the undo', () => {
  const { stdout, texts } = logged(`const patch = (mark) => { const { write } = process.stdout;
    process.stdout.write = (text) => write.call(process.stdout, mark + text); };
    patch('1'); ${BOTH} patch('2'); stdout.write('a\\n'); undo(); stdout.write('b\\n');`);
  expect([texts, stdout]).toEqual([['2a'], '12b\n']);
});
