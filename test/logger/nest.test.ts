import { nestLogger } from '../../src/logger';
import { collect } from '../support/helpers';

test("nestLogger() reads Nest's arguments", () => {
  const seen = collect({ format: 'pino', level: 'trace' });
  const nest = nestLogger();
  const { stack } = new RangeError('far');
  nest.verbose('100%d', 'more', 'Cats');
  nest.debug('params', { id: 7 });
  nest.error('with a stack', stack, 'Cats');
  nest.error('with a stack alone', stack);
  nest.error('without', undefined, 'Cats');
  nest.fatal(new Error('itself'), 'Cats');
  nest.setLogLevels(['error', 'warn']);
  nest.log('no');
  const err = { type: 'RangeError', message: 'far', stack };
  expect(seen.json).toMatchObject([
    { level: 10, msg: '100%d more', context: 'Cats' },
    { level: 20, msg: 'params', id: 7 },
    { level: 50, msg: 'with a stack', context: 'Cats', err },
    { level: 50, msg: 'with a stack alone', err },
    { level: 50, msg: 'without', context: 'Cats' },
    { level: 60, msg: 'itself', context: 'Cats', err: { message: 'itself' } },
  ]);
});

test('a function is called only for a level that is on, and a class gives its name', () => {
  const seen = collect();
  const nest = nestLogger();
  const message = jest.fn(() => 'late');
  nest.debug(message);
  nest.log(message);
  nest.log(class Cats {});
  nest.log(() => JSON.parse(''));
  expect(message).toHaveBeenCalledTimes(1);
  expect(seen.texts).toEqual(expect.arrayContaining(['late', 'Cats', expect.stringMatching(/^\[threw: /)]));
});

test('null in place of the stack is no text', () => {
  const seen = collect();
  nestLogger().error('failed', null, 'Cats');
  expect(seen.lines).toEqual(['error: failed context=Cats\n']);
});

test("an object's message is the text, and its context stays beside Nest's", () => {
  const seen = collect();
  nestLogger().log({ message: 'saved', context: 'mine' }, 'Cats');
  expect(seen.lines).toEqual(['notice: saved context=Cats _context=mine\n']);
});
