import { parseArgs } from 'node:util';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { refuse } from '../../support/check';
import { fallbacks, SOURCE } from '../../translate/locale';
import { type Command, complain, FAILED, listOf, OK, say } from '../command';
import type { Alternatives } from './collect';
import { type Plan, planDomain } from './domain';
import { layOut } from './po/layout';
import { type Scan, scan } from './scan';
import { writeIfChanged } from './write';

const HELP = `Usage: reasonlog extract [options] [files or folders]

Collects the messages of JS, TS, Vue, Svelte and Astro files and of templates, writes
LEXICON/DOMAIN/DOMAIN.pot, and merges it into the domain's PO files. The default folder is ".".
It passes over node_modules and what .gitignore names; without a .gitignore, over hidden folders
and a package's dist, build and coverage.

  --lexicon DIR      where the catalogs are (default: messages)
  --locale LIST      start a catalog for each of these locales that has none
  --context KEY=A,B  the alternatives of the marker <KEY; may be repeated
  --domain NAME      the domain of templates, and of calls that cannot be traced (default: default)
  --exclude PATTERN  leave these files out, written as in .gitignore; may be repeated
  --no-cleanup       keep entries that have vanished live, instead of making them obsolete
  --no-wrap          leave long lines whole, as msgmerge --no-wrap does
`;

const OPTIONS = {
  lexicon: { type: 'string', default: 'messages' },
  locale: { type: 'string', multiple: true },
  context: { type: 'string', multiple: true },
  domain: { type: 'string' },
  exclude: { type: 'string', multiple: true },
  'no-cleanup': { type: 'boolean', default: false },
  'no-wrap': { type: 'boolean', default: false },
} as const;

function alternativesOf(options: readonly string[] = []): Alternatives {
  return new Map(
    options.map((option) => {
      const [, key = '', values = ''] =
        /^(\w+)=([^\s=]+)$/.exec(option) ?? refuse('--context', option, 'KEY=A,B');
      return [key, listOf([values])];
    }),
  );
}

function localeOf(given: string): string {
  const [locale] = fallbacks(given);
  return locale && locale !== SOURCE ? locale : refuse('--locale', given, 'a locale such as de or pt_BR');
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Where all traced calls have a named domain, the others most likely do too, and would never be translated. */
function warnOfStrays({ found, warn }: Scan): void {
  const strays = found.filter((use) => use.isUntraced);
  const domains = new Set(found.filter((use) => use.isUntraced === false).map((use) => use.domain));
  const [first] = strays;
  if (!first || domains.size === 0 || domains.has(DEFAULT_DOMAIN)) return;
  const which = strays.length > 1 ? `this call and ${strays.length - 1} more` : 'this call';
  const advice = `give --domain if that should be ${[...domains].join(' or ')}`;
  warn(first.file, first.line, `${which} cannot be traced, and went to the domain "default"; ${advice}`);
}

export const extract: Command = {
  help: HELP,
  run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    const settings = {
      lexicon: values.lexicon,
      locales: listOf(values.locale).map(localeOf),
      alternatives: alternativesOf(values.context),
      cleansUp: !values['no-cleanup'],
    };
    const places = positionals.length > 0 ? positionals : ['.'];
    const scanned = scan(places, values.exclude ?? [], values.domain ?? DEFAULT_DOMAIN);
    if (values.domain === undefined) warnOfStrays(scanned);
    const plan: Plan = { outputs: new Map(), faults: [], kept: [], obsoleted: 0 };
    for (const domain of new Set(scanned.found.map((use) => use.domain)))
      planDomain(domain, scanned, settings, plan);

    if (plan.faults.length > 0) {
      for (const fault of plan.faults) complain(fault);
      complain('nothing was written');
      return FAILED;
    }
    const reasons = new Map(
      plan.kept.flatMap(({ file, reason }) => (reason ? [[file, reason] as const] : [])),
    );
    for (const [file, reason] of reasons)
      complain(`warning: ${file}: its translations are kept, since ${reason}`);
    if (plan.outputs.size === 0) complain('warning: no messages were found');

    let hasWritten = false;
    for (const [file, entries] of plan.outputs) {
      const isNew = writeIfChanged(file, Buffer.from(layOut(entries, !values['no-wrap'])));
      say(`${isNew ? 'wrote' : 'unchanged'} ${file}`);
      hasWritten ||= isNew;
    }
    const unread = scanned.unread.length + [...reasons.keys()].filter(scanned.isLeftOut).length;
    if (hasWritten || unread > 0)
      say(`${counted(plan.obsoleted, 'translation')} turned obsolete, ${counted(unread, 'file')} not read`);
    return scanned.hasFailed ? FAILED : OK;
  },
};
