import pino from 'pino';
import { dispatchers, report } from '../../src/index';
import { later, read, scratch } from '../support/helpers';

test('flush() reaches a writer that collects lines by itself', async () => {
  const file = `${scratch()}/app.log`;
  const to = pino.destination({ dest: file, sync: true, minLength: 4096 });
  later(() => to.end());
  dispatchers.open('default', { type: 'file', to, time: false });
  report.notice('last words');
  await dispatchers.flush();
  expect(read(file)).toBe('notice: last words\n');
});
