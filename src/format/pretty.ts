// The format `pretty`, for a developer's terminal.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { shownNames } from '../message/content';
import { translationOf } from '../message/render';
import { timeOfDay } from './clock';
import { dataOf, type EntryData } from './data';
import { escapeText } from '../support/escape';
import { fieldsData, type Format } from './fields';
import type { Recipe } from './format';
import { LEVELS } from './levels';
import { DIM, Layout, type Member } from './pretty-layout';
import { detailFor, isErrorData, isSubject } from './stack';
import { isSuccess, reasonWord, type TextStyle } from './style';

/** The length of the longest English reason. */
const LEVEL_WIDTH = 7;
const DOMAIN_COLOR = '35';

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

/** The logger's word for its level, or the reason's label. */
function levelOf(entry: Entry, { label, locale }: TextStyle): string {
  const language = translationOf(entry.message, entry.locale ?? locale, entry.context)?.locale;
  return escapeText(
    label(entry.reason, entry.isPrivate ? LEVELS[entry.reason]! : reasonWord(entry, language)) || '',
  );
}

/** The values that the message's text does not show. */
function leftOut(entry: Entry, { values = {} }: EntryData): Member[] {
  const shown = shownNames(entry.message);
  return Object.entries(values).filter(([key]) => !shown.has(key));
}

export function prettyFormat({ style, fields, time, utc }: Recipe): Format {
  const { locale, secrets, color, showsContext } = style;
  const layout = new Layout(color, secrets);
  const clock = time ?? timeOfDay(utc);
  const constant = Object.entries(fieldsData(fields, secrets));

  /** The time and the level, and as many spaces as they take columns. */
  function marginOf(entry: Entry): [margin: string, indent: string] {
    const stamp = clock ? clock(entry.milliseconds) : '';
    const level = levelOf(entry, style);
    const gap = level && ' '.repeat(Math.max(LEVEL_WIDTH - level.length, 0) + 1);
    const levelColor = isSuccess(entry) ? '1;32' : LEVEL_COLORS[entry.reason];
    const margin = (stamp && `${layout.paint(DIM, stamp)} `) + layout.paint(levelColor, level) + gap;
    // With no margin the lines below are still indented, so that none of them can pass for a record.
    return [margin, ' '.repeat(Math.max(layout.widthOf(margin), 2))];
  }

  /** Where the report was made, and the errors behind it. */
  function traceLines(entry: Entry, detail: Detail, err: unknown, isTitled: boolean): string[] {
    const { bit, location, stack } = entry;
    const error = isErrorData(err) ? err : undefined;
    const lines = error ? layout.error(error) : err === undefined ? [] : layout.member(['cause', err]);
    if (isTitled) lines.splice(0, layout.title(error!).length);
    // An error's own stack says more than the stack of the call that logged it.
    if (stack?.length && detail.stack & bit && !error?.stack) return [...layout.frames(stack), ...lines];
    const showsLocation = location && (detail.location | detail.stack) & bit && !(isTitled && entry.isFatal);
    return showsLocation ? [...lines, layout.location(location)] : lines;
  }

  return (entry, detail) => {
    const data = dataOf(entry, locale, secrets);
    const { msg, err, context = {} } = data;
    const [margin, indent] = marginOf(entry);
    const isTitled = isErrorData(err) && isSubject(err, msg) && msg.length <= err.message.length;
    const [first = '', ...more] = isTitled ? layout.title(err) : layout.lines(msg);
    const domain = entry.domain === DEFAULT_DOMAIN ? '' : escapeText(secrets.text(entry.domain));
    const head = [layout.paint(DOMAIN_COLOR, domain && `[${domain}]`), first].filter(Boolean).join(' ');
    const around = [...(showsContext ? Object.entries(context) : []), ...constant];
    const lines = [
      ...layout.withPairs([head, ...more], leftOut(entry, data), around),
      ...traceLines(entry, detailFor(entry, detail), err, isTitled),
    ];
    return `${margin}${lines.join(`\n${indent}`)}\n`;
  };
}
