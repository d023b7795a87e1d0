import { run } from '../../support/helpers';

const NEXT = 'setImmediate(poll)';

test.each([
  ['scope', `report.scope({ context: { job } }, async () => { report.notice('x'); ${NEXT}; })`],
  [
    'scope with a listener',
    `report.scope({ context: { job }, onReport: () => job }, () => { report.notice('x'); ${NEXT}; })`,
  ],
  ['try block', `report.try(async () => { report.notice('x', { job }); ${NEXT}; })`],
  [
    'scope in a try block',
    `report.try(() => report.scope({ context: { job } }, () => { child.trace('x'); child.notice('x'); ${NEXT}; }))`,
  ],
])('when each %s starts the next, the early rounds are let go', (_, round) => {
  const code = `dispatchers.open('default', { type: 'file', to: require('os').devNull, backlog: 5 });
    const [child, jobs] = [report.child({ a: 1 }), []];
    function poll() {
      const job = {};
      if (jobs.push(new WeakRef(job)) < 1000) return void ${round};
      gc();
      console.log(jobs.filter((one) => one.deref()).length);
      process.exit();
    }
    report.scope({ context: { service: 'worker' } }, () => { setInterval(() => {}, 1e6); poll(); });`;
  expect(parseInt(run(code, { flags: ['--expose-gc'] }).stdout)).toBeLessThan(100);
});

test('a try block works after the async storage has rested, and a slow one keeps it awake', () => {
  const code = `const sleep = require('timers/promises').setTimeout;
    const block = (ms) => report.try(async () => { await sleep(ms); report.notice('x'); }, { hide: 'ALL' });
    (async () => { await block(0); await sleep(400); const slow = block(600); await block(0); console.log((await slow).entries.length); })();`;
  expect(run(code)).toMatchObject({ stdout: '1\n', stderr: '' });
});
