// The format `pretty`, for a developer's terminal.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { shownNames } from '../message/content';
import { translationOf } from '../message/render';
import { escapeText } from '../support/escape';
import { finish } from '../value/json';
import { type EntryData, recordWriter } from './data';
import { fieldsData, type Format } from './fields';
import type { Recipe } from './format';
import { DIM, Layout, type Member, widthOf } from './pretty-layout';
import { detailFor, isErrorData, placesOf } from './stack';
import { hintWord, isSuccess, reasonWord } from './style';
import { formatText } from './text';
import { timeOfDay } from './zone';

/** The length of the longest English reason. */
const LEVEL_WIDTH = 7;
/** A record with more bytes of JSON is written as text: laid out over lines, it could fill the heap. */
const LARGEST = 256 * 1024;
const DOMAIN_COLOR = '35';
const HINT_COLOR = '1;34';

/** SGR codes. Only the eight basic colours are used, which a terminal's theme fits to its own background. */
const LEVEL_COLORS: Readonly<Record<Reason, string>> = {
  TRACE: DIM,
  ASSERT: '34',
  INFO: '32',
  NOTICE: '32',
  WARNING: '1;33',
  MISTAKE: '1;33',
  ERROR: '1;31',
  FAULT: '1;31',
  ALERT: '1;7;31',
  FAILURE: '1;7;31',
  PANIC: '1;7;31',
};

/** The code, the field, and the values that the message's text does not show. */
function membersOf(entry: Entry, { code, field, values = {} }: EntryData): Member[] {
  const shown = shownNames(entry.message);
  const details = Object.entries({ code, field });
  return [
    ...details.filter(([, value]) => value !== undefined),
    ...Object.entries(values).filter(([key]) => !shown.has(key)),
  ];
}

export function prettyFormat({ style, fields, time, utc }: Recipe): Format {
  const { locale, secrets, color, showsContext } = style;
  const layout = new Layout(color, secrets);
  const clock = time ?? timeOfDay(utc);
  const constant = Object.entries(fieldsData(fields, secrets));

  /** The time and the level, which is the logger's word for it or the reason's label. */
  function marginOf(entry: Entry, language: string | undefined): string {
    const stamp = clock ? `${layout.paint(DIM, clock(entry.milliseconds))} ` : '';
    const level = escapeText(style.label(entry.reason, entry.levelName ?? reasonWord(entry, language)) || '');
    const gap = level && ' '.repeat(Math.max(LEVEL_WIDTH - widthOf(level), 0) + 1);
    return stamp + layout.paint(isSuccess(entry) ? '1;32' : LEVEL_COLORS[entry.reason], level) + gap;
  }

  /** The domain and the message, with the values and the context. */
  function messageLines(entry: Entry, data: EntryData, [first = '', ...more]: string[]): string[] {
    const domain = entry.domain === DEFAULT_DOMAIN ? '' : `[${escapeText(secrets.text(entry.domain))}]`;
    const head = [layout.paint(DOMAIN_COLOR, domain), first].filter(Boolean).join(' ');
    const context = showsContext ? Object.entries(data.context ?? {}) : [];
    return layout.withPairs([head, ...more], membersOf(entry, data), [...context, ...constant]);
  }

  function hintLines({ hint }: EntryData, language: string | undefined): string[] {
    if (!hint) return [];
    const [first, ...more] = layout.lines(hint);
    return [`${layout.paint(HINT_COLOR, `${hintWord(language)}:`)} ${first}`, ...more];
  }

  /** Where the report was made. An error's own stack says more than the stack of the call that logged it. */
  function callerLines(entry: Entry, detail: Detail, err: unknown): string[] {
    const { stack, location } = placesOf(entry, detailFor(entry, detail), err);
    const caller = location ?? stack[0];
    if (isErrorData(err) && err.stack) return caller ? [layout.location(caller)] : [];
    return [...(location ? [layout.location(location)] : []), ...layout.frames(stack)];
  }

  return (entry, detail) => {
    const writer = recordWriter(entry, locale, secrets);
    if (writer.out.length > LARGEST) return formatText(entry, detail, style);
    const data = JSON.parse(finish(writer)) as EntryData;
    const { msg, err } = data;
    const language = translationOf(entry.message, entry.locale ?? locale, entry.context)?.locale;
    // After logger.error(err) the error's title stands in for the message, which would only repeat it.
    const subject = isErrorData(err) && (msg === err.message || msg === err.type) ? err : undefined;
    const lines = [
      ...messageLines(entry, data, subject ? layout.title(subject) : layout.lines(msg)),
      ...hintLines(data, language),
      ...(subject ? layout.errorBody(subject) : layout.cause(err)),
      ...callerLines(entry, detail, err),
    ];
    const margin = marginOf(entry, language);
    // Without a margin the lines below are still indented, so that none of them can pass for a record.
    return `${margin}${lines.join(`\n${' '.repeat(Math.max(widthOf(margin), 2))}`)}\n`;
  };
}
