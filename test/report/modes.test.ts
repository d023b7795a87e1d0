import { dispatchers, report, ReportError, textdomain } from '../../src/index';
import cases from '../fixtures/accept.json';
import { caught, collect, run } from '../support/helpers';

const TABLE = {
  TRACE: ['', '', '', 'S'],
  ASSERT: ['', '', 'SL', 'SL'],
  INFO: ['', 'S', 'S', 'S'],
  NOTICE: ['S', 'S', 'S', 'S'],
  WARNING: ['S', 'S', 'SL', 'SL'],
  MISTAKE: ['S', 'S', 'S', 'SL'],
  ERROR: ['S', 'S', 'SL', 'SC'],
  FAULT: ['S', 'S', 'SL', 'SC'],
  ALERT: ['SL', 'SL', 'SC', 'SC'],
  FAILURE: ['SL', 'SL', 'SC', 'SC'],
  PANIC: ['SC', 'SC', 'SC', 'SC'],
};
const REASONS = Object.keys(TABLE);
const MODES = ['NORMAL', 'VERBOSE', 'ASSERT', 'DEBUG'];
const cells = Object.entries(TABLE).flatMap(([reason, row]) =>
  row.map((cell, mode) => [reason, MODES[mode], cell]),
);

test.each(cells)('%s in mode %s shows "%s"', (reason, mode, cell) => {
  const seen = collect({ mode });
  const inner = () => (report as any)[reason.toLowerCase()]('text');
  const error = caught(() => inner());
  expect(error instanceof ReportError).toBe(['ERROR', 'FAULT', 'FAILURE', 'PANIC'].includes(reason));
  const [first, ...frames] = seen.lines.join('').split('\n').slice(0, -1);
  expect(first).toBe(cell ? `${reason.toLowerCase()}: text` : undefined);
  expect(Math.min(frames.length, 2)).toBe({ SL: 1, SC: 2 }[cell] ?? 0);
  if (frames[0]) expect(frames[0]).toMatch(/^ {2}at .*modes\.test\.ts:\d+:\d+\)?$/);
  if (cell === 'S') expect([seen.entries[0].location, seen.entries[0].stack]).toEqual([undefined, undefined]);
});

test.each(cases)('accept $accept', ({ accept, reasons, refused }) => {
  if (refused) return expect(() => collect({ accept })).toThrow(/accept: .* is not accepted; use/);
  for (const written of [accept, JSON.parse(JSON.stringify(accept).toLowerCase())]) {
    const seen = collect({ accept: written });
    for (const reason of REASONS) report.log(reason as any, 'x', {}, { isFatal: false });
    expect(seen.reasons).toEqual(reasons);
  }
});

test('a child follows a later change of mode, and an explicit accept survives it', () => {
  const [seen, fixed] = [collect(), collect({ accept: 'WARNING' }, 'fixed')];
  const child = report.child({ id: 1 });
  child.info('before');
  dispatchers.mode('verbose');
  child.info('after');
  expect([seen.texts, fixed.texts]).toEqual([['after'], []]);
});

test('the longest domain name decides, and only at a dot', () => {
  const seen = collect({ domains: { shop: 'ERROR-', 'shop.db': 'ALL' } });
  for (const name of ['shop', 'shop.db.pool', 'shop.dbx', 'shopping']) {
    textdomain(name).report.trace(`trace ${name}`);
    textdomain(name).report.notice(`notice ${name}`);
  }
  report.trace(textdomain('shop.db').__('by its message'));
  expect(seen.texts).toEqual([
    'trace shop.db.pool',
    'notice shop.db.pool',
    'notice shopping',
    'by its message',
  ]);
});

test('REASONLOG_MODE sets the default dispatcher, and a wrong one is named', () => {
  expect(run(`report.info('x')`, { env: { REASONLOG_MODE: '1' } }).stderr).toBe('info: x\n');
  expect(run(``, { env: { REASONLOG_MODE: 'loud' } }).stderr).toMatch(
    /REASONLOG_MODE: "loud".*NORMAL, VERBOSE/,
  );
});
