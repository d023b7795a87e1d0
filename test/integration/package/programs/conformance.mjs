// One program for every runtime. It returns what it saw, and conformance.ts says what that has to be.
import { __mf, __x, capture, dispatchers, report, ReportError, textdomain } from 'reasonlog';
import * as core from 'reasonlog/core';
import { translator } from './messages.mjs';

const tick = () => new Promise((resolve) => setTimeout(resolve, 1));
const texts = (entries) => entries.map((entry) => `${entry.reason} ${entry.message}`);

function refusal(work) {
  try {
    work();
    return 'none';
  } catch (error) {
    return error.message;
  }
}

function reasons(records) {
  const names = 'trace assert info notice warning mistake error fault alert failure panic'.split(' ');
  const thrown = names.filter((name) => {
    try {
      report[name]('here');
      return false;
    } catch (error) {
      return error instanceof ReportError;
    }
  });
  return { thrown, levels: records.splice(0).map(({ reason, level }) => `${reason} ${level}`) };
}

function syncTry(records) {
  const result = report.try(
    () => {
      report.warning('first');
      report.try(() => report.error('inner'));
      report.error(__x('no {n%.2f} on {day DATE}', { n: 2.5, day: '2020-02-03' }));
    },
    { hide: 'ALL' },
  );
  const early = records.splice(0).length;
  result.reportAll({ isFatal: false });
  const crash = report.try(() => null.member).wasFatal().reason;
  return { entries: texts(result.entries), early, replayed: records.splice(0).length, crash };
}

/** Two blocks that take turns, and a synchronous one while they wait. */
async function asyncTry(records) {
  const work = (name, end) =>
    report.try(async () => {
      report.notice(`${name} before`);
      await tick();
      report.notice(`${name} after`);
      end();
    });
  const running = [work('a', () => report.error('a ends')), work('b', () => undefined.member)];
  report.notice('outside');
  const between = report.try(() => report.notice('between'));
  const [a, b] = await Promise.all(running);
  const fulfilled = await report.try(() => tick().then(() => 7));
  records.splice(0);
  return {
    a: texts(a.entries),
    b: texts(b.entries).map((text) => text.replace(/^PANIC .*/s, 'PANIC')),
    between: texts(between.entries),
    outcomes: [a.failed, b.died instanceof TypeError, fulfilled.value],
  };
}

async function scopes(records) {
  const work = (id) =>
    report.scope({ context: { id } }, async () => {
      report.scope({ context: { step: 1 } }, () => report.notice('before'));
      await tick();
      report.notice('after');
    });
  await Promise.all([work(1), work(2)]);
  report.notice('outside');
  return records.splice(0).map(({ msg, context }) => `${msg} ${JSON.stringify(context ?? {})}`);
}

function translations() {
  const shop = textdomain('shop', { translator });
  return report.scope({ locale: 'pl-PL' }, () =>
    [
      ...[1, 3, 5].map((count) => shop.__n('one file', '{_count} files', count)),
      shop.__p('door', 'open'),
      shop.__x('{name<gender} left', { name: 'Ada' }, { context: { gender: 'female' } }),
      __mf('{$n :integer} in all', { n: 3 }),
      __x('{word%6S}|', { word: '日本' }),
    ].map(String),
  );
}

function json(records) {
  const values = { id: 7n, pin: 1234, tags: new Set(['é\n']), bytes: new Uint8Array([1]) };
  report.warning('saved {id}', values, new RangeError('far', { cause: new Error('away') }));
  const { time, msg, msgid, values: shown, err } = records.pop();
  return { isTimed: Date.parse(time) > 0, msg, msgid, values: shown, err: [err.type, err.cause.message] };
}

export async function conform() {
  const records = [];
  dispatchers.register('records', () => ({ write: (_, line) => void records.push(JSON.parse(line)) }));
  dispatchers.open('records', { type: 'records', format: 'json', accept: 'ALL', redact: 'pin' });
  dispatchers.disable('default');
  const seen = {
    reasons: reasons(records),
    syncTry: syncTry(records),
    asyncTry: await asyncTry(records),
    scopes: await scopes(records),
    translations: translations(),
    json: json(records),
    isCoreShared: core.report === report && core.dispatchers.find('records') !== undefined,
    // Each is wrong in itself too, so that Node opens nothing.
    refusals: [
      ...['file', 'syslog', 'log4js'].map((type) => () => dispatchers.open('x', { type, wrong: 1 })),
      () => dispatchers.configure({ wrong: 1 }),
      () => textdomain('x', { lexicon: 1 }),
      () => capture({ wrong: 1 }),
    ].flatMap((work) => /^.*(?= needs Node)/.exec(refusal(work)) ?? []),
  };
  await dispatchers.close('records');
  dispatchers.enable('default');
  report.warning('conformance has ended');
  return seen;
}
