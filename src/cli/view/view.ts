import { once } from 'node:events';
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { refuse } from '../../support/check';
import { escapeText } from '../../support/escape';
import { fallbacks } from '../../translate/locale';
import { messageOf } from '../../value/values';
import { type Command, complain, FAILED, OK } from '../command';
import { expandWildcards } from '../wildcards';
import { Doubts } from './doubts';
import { millisecondsOf } from './formats/common';
import { readReport } from './formats/read';
import { follow, linesOf } from './lines';
import { Retranslation } from './message';
import { printer } from './print';
import { testsOf } from './select';
import type { Stored } from './stored';
import { Summary } from './summary';
import { type Unwrapped, Unwrapper } from './wrappers';

const HELP = `Usage: reasonlog view [options] [files]

Prints structured logs for people to read: json, pino, ecs, gcp, datadog, lambda and logfmt, also as
Docker, Kubernetes or "journalctl -o json" hand them over. Files may be gzipped; without any, or
for "-", it reads standard input. Lines that are no reports pass through, unless an option
selects.

  -f, --follow       wait for more, through rotations
  --accept REASONS   such as WARNING- or USER; write --accept=-INFO for a leading dash
  --domain LIST      these domains and those below them
  --tag LIST         reports with one of these tags
  --code LIST        reports with one of these codes, or with such a code among their causes
  --since TIME       2026-12-18T09:00, Unix seconds, or an age: 15m, 2h, 3d
  --until TIME       the same, for the end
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
  code: { type: 'string', multiple: true },
  since: { type: 'string' },
  until: { type: 'string' },
  where: { type: 'string', multiple: true },
  locale: { type: 'string' },
  lexicon: { type: 'string', multiple: true },
  summary: { type: 'boolean' },
} as const;

function retranslationOf(locale: string | undefined, lexicon: string[] = []): Retranslation | undefined {
  if (locale === undefined)
    return lexicon.length > 0 ? refuse('--locale', locale, 'it to say which language to show') : undefined;
  if (fallbacks(locale).length === 0) refuse('--locale', locale, 'a locale such as de or pt_BR');
  return new Retranslation(locale, lexicon);
}

/** A pattern may match nothing, as `app.log.*.gz` does before the first rotation. The other files are still shown. */
function filesOf(args: readonly string[]): { files: string[]; isEachFound: boolean } {
  let isEachFound = true;
  const files = args.flatMap((arg) => {
    try {
      return expandWildcards([arg]);
    } catch (error) {
      complain(`reasonlog view: ${messageOf(error)}`);
      isEachFound = false;
      return [];
    }
  });
  return { files, isEachFound };
}

/** A report without a time of its own has that of its wrapper. */
function reportIn({ text, time }: Unwrapped): Stored | undefined {
  const stored = readReport(text);
  return stored && { ...stored, milliseconds: stored.milliseconds ?? millisecondsOf(time) };
}

function asItIs({ origin, time, text }: Unwrapped): string {
  return `${escapeText(`${origin}${time ? `${time} ` : ''}${text}`)}\n`;
}

async function write(text: string): Promise<void> {
  if (text !== '' && !process.stdout.write(text)) await once(process.stdout, 'drain');
}

export const view: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
    if (values.follow && values.summary)
      throw new TypeError('--summary needs an end, so it does not go with --follow');
    const tests = testsOf(values);
    const isSelection = tests.length > 0;
    const needsTime = (values.since ?? values.until) !== undefined;
    const print = printer(retranslationOf(values.locale, values.lexicon));
    const summary = values.summary ? new Summary() : undefined;

    function shown(line: Unwrapped, doubts: Doubts): string {
      if (line.text.trim() === '') return '';
      const stored = reportIn(line);
      doubts.count(stored !== undefined && !(needsTime && stored.milliseconds === undefined));
      if (stored ? !tests.every((test) => test(stored)) : isSelection) return '';
      summary?.add(stored);
      if (summary) return '';
      try {
        if (stored) return escapeText(line.origin) + print(stored);
      } catch {
        // It only looked like a report.
      }
      return asItIs(line);
    }

    async function show(file: string): Promise<boolean> {
      const [doubts, unwrapper] = [new Doubts(file), new Unwrapper()];
      const textFor = (lines: Unwrapped[]): string => lines.map((line) => shown(line, doubts)).join('');
      const isLive = values.follow && !file.endsWith('.gz');
      let isWhole = true;
      try {
        for await (const lines of linesOf(
          file === '-' ? process.stdin : isLive ? follow(file) : fs.createReadStream(file),
        )) {
          for (const line of lines) doubts.seeLine(line);
          await write(textFor(lines.flatMap((line) => unwrapper.add(line))));
          if (isLive && isSelection) doubts.soFar();
        }
      } catch (error) {
        complain(`reasonlog view: ${file}: ${messageOf(error)}`);
        isWhole = false;
      }
      await write(textFor(unwrapper.end()));
      doubts.end(isSelection);
      return isWhole;
    }

    const { files, isEachFound } = filesOf(positionals.length > 0 ? positionals : ['-']);
    const results = values.follow ? await Promise.all(files.map(show)) : [];
    if (!values.follow) for (const file of files) results.push(await show(file));
    if (summary) process.stdout.write(String(summary));
    return isEachFound && results.every(Boolean) ? OK : FAILED;
  },
};
