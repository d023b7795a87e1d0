import { parseArgs } from 'node:util';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { isKnownEncoding } from '../../node/decode';
import { oneOf, refuse } from '../../support/check';
import { fallbacks, SOURCE } from '../../translate/locale';
import { type Command, complain, FAILED, listOf, OK, say } from '../command';
import { expandWildcards } from '../wildcards';
import type { Alternatives } from './collect';
import { planRun } from './plan';
import { LOCATIONS, type Locations } from './references';
import { type Scan, scan } from './scan';
import { writeIfChanged } from './write';

const HELP = `Usage: reasonlog extract [options] [files or folders]

Collects the messages of JS, TS, Vue, Svelte and Astro files and of templates, writes
LEXICON/DOMAIN/DOMAIN.pot, and merges it into the domain's PO files. If those lie directly in
LEXICON, as po/de.po does, the template is put beside them. The default folder is ".".
It passes over node_modules and what .gitignore names; without a .gitignore, over hidden folders
and a package's dist, build and coverage.

  --lexicon DIR      where the catalogs are (default: messages)
  --locale LIST      start a catalog for each of these locales that has none
  --context KEY=A,B  the alternatives of the marker <KEY; may be repeated
  --domain NAME      the domain of templates, and of calls that cannot be traced (default: default)
  --exclude PATTERN  leave these files out, written as in .gitignore; may be repeated
  --no-cleanup       keep entries that have vanished live, instead of making them obsolete
  --no-wrap          leave long lines whole, as msgmerge --no-wrap does
  --add-location=HOW what a reference holds: full (file and line), file or never
                     (default: as each catalog has it)
  --no-location      the same as --add-location=never
  --from-code NAME   the charset of source files that are not UTF-8
`;

const OPTIONS = {
  lexicon: { type: 'string', default: 'messages' },
  locale: { type: 'string', multiple: true },
  context: { type: 'string', multiple: true },
  domain: { type: 'string' },
  exclude: { type: 'string', multiple: true },
  'no-cleanup': { type: 'boolean', default: false },
  'no-wrap': { type: 'boolean', default: false },
  'add-location': { type: 'string' },
  'no-location': { type: 'boolean', default: false },
  'from-code': { type: 'string' },
} as const;

/** As in gettext, `--add-location` may stand without a value. */
function withLocationValue(arg: string, index: number, args: readonly string[]): string {
  const isBare = arg === '--add-location' && !LOCATIONS.includes(args[index + 1] as Locations);
  return isBare ? '--add-location=full' : arg;
}

function locationsOf(given: string | undefined, isOff: boolean): Locations | undefined {
  if (given === undefined) return isOff ? 'never' : undefined;
  if (isOff) throw new TypeError('--add-location does not go with --no-location');
  return oneOf(LOCATIONS)(given, '--add-location');
}

function charsetOf(given: string | undefined): string | undefined {
  if (given === undefined || isKnownEncoding(given)) return given;
  return refuse('--from-code', given, 'a charset such as ISO-8859-1');
}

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
    const { values, positionals } = parseArgs({
      args: args.map(withLocationValue),
      allowPositionals: true,
      options: OPTIONS,
    });
    const settings = {
      lexicon: values.lexicon,
      locales: listOf(values.locale).map(localeOf),
      alternatives: alternativesOf(values.context),
      cleansUp: !values['no-cleanup'],
      wraps: !values['no-wrap'],
      locations: locationsOf(values['add-location'], values['no-location']),
    };
    const places = positionals.length > 0 ? expandWildcards(positionals) : ['.'];
    const scanned = scan(places, {
      excluded: values.exclude ?? [],
      fallback: values.domain ?? DEFAULT_DOMAIN,
      charset: charsetOf(values['from-code']),
      lexicon: values.lexicon,
    });
    if (values.domain === undefined) warnOfStrays(scanned);
    const plan = planRun(scanned, settings);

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
    for (const [file, bytes] of plan.outputs) {
      const isNew = bytes !== undefined && writeIfChanged(file, bytes);
      say(`${isNew ? 'wrote' : 'unchanged'} ${file}`);
      hasWritten ||= isNew;
    }
    const unread = scanned.unread.length + [...reasons.keys()].filter(scanned.isLeftOut).length;
    if (hasWritten || unread > 0)
      say(`${counted(plan.obsoleted, 'translation')} turned obsolete, ${counted(unread, 'file')} not read`);
    return scanned.hasFailed ? FAILED : OK;
  },
};
