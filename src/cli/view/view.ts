import { once } from 'node:events';
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { wantsColor } from '../../backends/console';
import '../../dispatch/registry'; // so that a faulty catalog is announced on the console
import { ALL } from '../../entry/reasons';
import { escapeText } from '../../support/escape';
import { createFormat } from '../../format/format';
import { textdomain } from '../../index';
import { findCatalogs } from '../../node/catalogs/files';
import { refuse } from '../../support/check';
import { fallbacks } from '../../translate/locale';
import { secretsOf } from '../../value/secrets';
import { messageOf } from '../../value/values';
import { type Command, complain, FAILED, OK } from '../command';
import { expandWildcards } from '../wildcards';
import { Doubts } from './doubts';
import { follow, linesOf } from './lines';
import { testsOf } from './select';
import { domainOf, parseLine, type Stored, toEntry } from './stored';
import { Summary } from './summary';

const HELP = `Usage: reasonlog view [options] [files]

Prints JSON logs as text. Files may be gzipped; without any, or for "-", it reads standard input.
Lines that are no reports pass through, unless an option selects.

  -f, --follow       wait for more, through rotations
  --accept REASONS   such as WARNING- or USER; write --accept=-INFO for a leading dash
  --domain LIST      these domains and those below them
  --tag LIST         reports with one of these tags
  --since TIME       2026-12-18T09:00, or an age: 15m, 2h, 3d
  --where KEY=VALUE  a key of the context, the values or the line; may be dotted and repeated
  --locale LOCALE    translate the messages anew,
  --lexicon DIR      from the catalogs in this folder
  --summary          count the reports by template, worst reasons first
`;

const OPTIONS = {
  follow: { type: 'boolean', short: 'f' },
  accept: { type: 'string' },
  domain: { type: 'string', multiple: true },
  tag: { type: 'string', multiple: true },
  since: { type: 'string' },
  where: { type: 'string', multiple: true },
  locale: { type: 'string' },
  lexicon: { type: 'string', multiple: true },
  summary: { type: 'boolean' },
} as const;

/** Makes a stored report into console text, with all the detail that it has. */
function printer(locale: string | undefined, lexicon: string[] = []): (stored: Stored) => string {
  if (locale !== undefined && fallbacks(locale).length === 0)
    refuse('--locale', locale, 'a locale such as de or pt_BR');
  if (locale === undefined && lexicon.length > 0)
    refuse('--locale', locale, 'it to say which language to show');
  // Only domains that have catalogs are set up, so that a log cannot make us hold any number of them.
  const waiting = new Set(
    lexicon.flatMap((folder) => findCatalogs(folder).map(({ domain }) => domain.toLowerCase())),
  );
  const format = createFormat({ time: true, locale }, secretsOf({}), { color: wantsColor(1) });
  return (stored) => {
    if (waiting.delete(domainOf(stored).toLowerCase())) textdomain(domainOf(stored), { lexicon });
    const entry = toEntry(stored, locale);
    return format(entry, { shown: ALL, location: ALL, stack: entry.stack || entry.cause ? ALL : 0 });
  };
}

export const view: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    if (values.follow && values.summary)
      throw new TypeError('--summary needs an end, so it does not go with --follow');
    const tests = testsOf(values);
    const print = printer(values.locale, values.lexicon);
    const summary = values.summary ? new Summary() : undefined;

    function shown(line: string, doubts: Doubts): string {
      const stored = parseLine(line);
      doubts.see(line, stored !== undefined);
      if (line.trim() === '' || (stored ? !tests.every((test) => test(stored)) : tests.length > 0)) return '';
      summary?.add(stored);
      if (summary) return '';
      try {
        if (stored) return print(stored);
      } catch {
        // It only looked like one of ours.
      }
      return `${escapeText(line)}\n`;
    }

    async function show(file: string): Promise<boolean> {
      const doubts = new Doubts(file);
      try {
        const isLive = values.follow && !file.endsWith('.gz');
        for await (const lines of linesOf(
          file === '-' ? process.stdin : isLive ? follow(file) : fs.createReadStream(file),
        )) {
          const text = lines.map((line) => shown(line, doubts)).join('');
          if (text !== '' && !process.stdout.write(text)) await once(process.stdout, 'drain');
        }
        doubts.end();
        return true;
      } catch (error) {
        complain(`reasonlog view: ${file}: ${messageOf(error)}`);
        return false;
      }
    }

    const files = positionals.length > 0 ? expandWildcards(positionals) : ['-'];
    const results = values.follow ? await Promise.all(files.map(show)) : [];
    if (!values.follow) for (const file of files) results.push(await show(file));
    if (summary) process.stdout.write(String(summary));
    return results.every(Boolean) ? OK : FAILED;
  },
};
