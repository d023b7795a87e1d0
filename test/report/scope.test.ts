import { report } from '../../src/index';
import '../support/helpers';

test('when each scope with a listener starts the next, the outermost listener still sees every report', () => {
  let [seen, left] = [0, 200];
  const poll = (): unknown =>
    left-- > 0 && report.scope({ onReport() {} }, () => [report.notice('x'), poll()]);
  report.scope({ onReport: () => seen++ }, poll);
  expect(seen).toBe(200);
});
