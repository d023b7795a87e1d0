// Names that stand for text domains, in the option `domains` and in REASONLOG_DEBUG.
import { checkAccept, type ReasonSet } from '../entry/reasons';
import { type Check, record } from '../support/check';

/** A name matches that domain and those below it: `shop` matches `shop.db`. A `*` stands for any text. */
export function domainPattern(name: string): RegExp {
  const parts = name.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}(\\.|$)`, 's');
}

/** The more a name spells out, the better it fits. Of two that spell out as much, the one with fewer `*` does. */
function byFit(a: string, b: string): number {
  const spelt = (name: string): number => name.replaceAll('*', '').length;
  return spelt(b) - spelt(a) || a.length - b.length;
}

/** Gives the rules in the order in which they are tried. */
export const checkDomains: Check<[pattern: RegExp, accept: ReasonSet][]> = (value, where) =>
  Object.entries(record(value, where))
    .sort(([a], [b]) => byFit(a.trim(), b.trim()))
    .map(([name, accept]) => [domainPattern(name.trim()), checkAccept(accept, `${where}.${name}`)]);

/** For a list such as `shop,mail.*,-shop.cache`, in which a name after `-` is left out. */
export function domainList(list: string): (domain: string) => boolean {
  const names = list.split(/[\s,]+/).filter(Boolean);
  const wanted = names.filter((name) => !name.startsWith('-')).map(domainPattern);
  const unwanted = names.filter((name) => name.startsWith('-')).map((name) => domainPattern(name.slice(1)));
  return (domain) => wanted.some((one) => one.test(domain)) && !unwanted.some((one) => one.test(domain));
}
