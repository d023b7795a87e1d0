import { bitOf, checkAccept } from '../../entry/reasons';
import { isRecord, quantity, refuse } from '../../support/check';
import { toDate } from '../../message/dates';
import { listOf } from '../command';
import { domainOf, type Stored, tagsOf } from './stored';

type Test = (stored: Stored) => boolean;

export interface Selection {
  readonly accept?: string;
  readonly domain?: string[];
  readonly tag?: string[];
  readonly since?: string;
  readonly where?: string[];
}

const age = quantity(
  { s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 },
  'a time such as 2026-12-18T09:00, or an age such as 15m, 2h or 3d',
);

function at(root: unknown, key: string): unknown {
  const step = (value: unknown, name: string): unknown =>
    isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  return step(root, key) ?? key.split('.').reduce(step, root);
}

function whereTest(condition: string): Test {
  const [, key = '', wanted] = /^([^=]+)=(.*)$/s.exec(condition) ?? refuse('--where', condition, 'KEY=VALUE');
  const matches = (value: unknown): boolean =>
    (typeof value === 'string' ? value : JSON.stringify(value)) === wanted;
  return (stored) => [stored.context, stored.values, stored].some((root) => matches(at(root, key)));
}

/** One test for each option that was given. */
export function testsOf({ accept, domain, tag, since, where = [] }: Selection): Test[] {
  const tests = where.map(whereTest);
  const [domains, tags] = [listOf(domain), listOf(tag)];
  if (accept !== undefined) {
    const mask = checkAccept(accept, '--accept');
    tests.push((stored) => (bitOf(stored.reason) & mask) !== 0);
  }
  if (domains.length > 0)
    tests.push((stored) => domains.some((name) => `${domainOf(stored)}.`.startsWith(`${name}.`)));
  if (tags.length > 0) tests.push((stored) => tagsOf(stored).some((own) => tags.includes(own)));
  if (since !== undefined) {
    const start = toDate(since)?.getTime() ?? Date.now() - age(since, '--since');
    tests.push((stored) => Date.parse(stored.time) >= start);
  }
  return tests;
}
