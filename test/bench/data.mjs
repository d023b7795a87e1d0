import assert from 'node:assert/strict';
import os from 'node:os';
import { firstLine } from './timing.mjs';

export const TEMPLATE = 'user {user} imported {count} rows';
/** What the floors write: about as long as a record. */
export const LINE = `${'x'.repeat(235)}\n`;
export const USERS = ['ada', 'grace', 'edsger', 'barbara'];
export const CONTEXT = { requestId: '6f1c2a9e-41d7-4b8e-9c53-0a7d3e5b2f10', service: 'shop' };
export const CAUSE = new Error('cannot save', {
  cause: Object.assign(new Error('disk full'), { code: 'ENOSPC' }),
});
export const REDACT = ['values.account.password', 'values.token'];

export const flat = (i) => ({ user: USERS[i & 3], count: i, cached: true });
export const nested = (i) => ({
  user: USERS[i & 3],
  count: i,
  order: {
    id: i,
    total: 12.5,
    address: { city: 'Utrecht', zip: '3511' },
    items: [
      { sku: 'A-1', n: 2 },
      { sku: 'B-2', n: 1 },
    ],
  },
});
export const secret = (i) => ({
  user: USERS[i & 3],
  count: i,
  token: 'abc',
  account: { id: 7, password: 'xyz' },
});

/** Fails unless the first line of `file` is the record that reasonlog and pino are both to write. */
export function expectRecord(file, values, more = {}) {
  const { time, ...record } = firstLine(file);
  const common = { level: 'info', reason: 'NOTICE', pid: process.pid, hostname: os.hostname() };
  assert.equal(new Date(time).toISOString(), time);
  assert.deepEqual(record, { ...common, msg: 'user ada imported 0 rows', msgid: TEMPLATE, values, ...more });
}

export const CENSORED = { ...secret(0), token: '[REDACTED]', account: { id: 7, password: '[REDACTED]' } };
