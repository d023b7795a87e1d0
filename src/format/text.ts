// The formats `text` and `long`.
import type { Entry } from '../entry/entry';
import { type Location, parseStack } from '../entry/locations';
import { type Detail, MODES } from '../entry/modes';
import { from, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { fillPlain } from '../message/fill';
import { bareTemplate, render, translationOf } from '../message/render';
import { platform } from '../support/platform';
import { cut, NO_VALUES } from '../value/values';
import { causesOf, causeText } from './causes';
import { clock, type Clock, isoTime } from './clock';
import { dataOf } from './data';
import { escapeText } from '../support/escape';
import type { Format } from './fields';
import { contextPairs, leftOutPairs } from './pairs';
import { detailFor, errorsIn, frameText, isSubject, placeText } from './stack';
import { isSuccess, paint, reasonWord, type TextStyle } from './style';

const FAILING = from('ERROR');
/** An error's whole message is on the record's first line already. */
const TITLE_LENGTH = 200;
const MOST_ERRORS = 100;

/** The SGR code that colours each reason's label. */
const COLORS: Readonly<Record<Reason, string>> = {
  TRACE: '90',
  ASSERT: '35',
  INFO: '34',
  NOTICE: '36',
  WARNING: '33',
  MISTAKE: '33',
  ERROR: '31',
  FAULT: '31',
  ALERT: '1;31',
  FAILURE: '1;31',
  PANIC: '1;37;41',
};

/** Whether the errors behind a report come with their classes and stacks. */
function showsErrors(entry: Entry, detail: Detail): boolean {
  const isLoggersError = entry.isPrivate && (entry.bit & FAILING) !== 0;
  return isLoggersError || (detail.stack & entry.bit) !== 0 || detail.shown === MODES.DEBUG.shown;
}

/** The class, message and stack of each error behind a report. */
function errorLines(entry: Entry, { locale, secrets }: TextStyle): string[] {
  const { msg, err } = dataOf(entry, locale, secrets);
  return errorsIn(err)
    .slice(0, MOST_ERRORS)
    .flatMap((error) => {
      const lead = error === err && isSubject(error, msg) ? '' : 'caused by ';
      const title = error.message ? `${error.type}: ${cut(error.message, TITLE_LENGTH)}` : error.type;
      return [lead + title, ...parseStack(error.stack).map((frame) => `  at ${frameText(frame)}`)];
    });
}

/** Where the report was made: its stack, or only its location. */
function callerLines({ bit, location, stack }: Entry, detail: Detail): string[] {
  const frames: readonly Location[] = (detail.stack & bit && stack) || [];
  // A location that the caller gave is not among the frames.
  const showsLocation =
    location && (detail.location | detail.stack) & bit && location.file !== frames[0]?.file;
  return [...(showsLocation ? [placeText(location)] : []), ...frames.map(frameText)].map(
    (text) => `at ${text}`,
  );
}

/** The indented lines below a record's first. */
function linesBelow(entry: Entry, detail: Detail, style: TextStyle): string {
  const hasErrors = entry.cause !== undefined && showsErrors(entry, detail);
  if (!hasErrors && ((detail.location | detail.stack) & entry.bit) === 0) return '';
  const caller = callerLines(entry, detail).map((line) => style.secrets.text(line));
  const lines = hasErrors ? [...caller, ...errorLines(entry, style)] : caller;
  return lines.map((line) => `\n  ${escapeText(line)}`).join('');
}

/** `reason: message; cause key=value`, any location or stack, and a newline. */
export function formatText(entry: Entry, detail: Detail, style: TextStyle): string {
  const { message, context, cause } = entry;
  const locale = entry.locale ?? style.locale;
  const found = translationOf(message, locale, context);
  const { secrets } = style;
  const template = bareTemplate(message, found, secrets);
  // Escaping joins the pieces of a string, so it is left out when none of them needs it.
  const text =
    (template?.isPlain && fillPlain(template, message.values, secrets)) ||
    escapeText(render(message, found, locale, context, secrets));
  let body = cause === undefined ? text : text + causeText(causesOf(cause, secrets), text, secrets);
  let rest = leftOutPairs(message, locale, secrets);
  if (style.showsContext && context !== NO_VALUES) rest = contextPairs(entry.bound, locale, secrets) + rest;
  if (style.fields !== '') rest = style.fields + rest;
  rest += linesBelow(entry, detailFor(entry, detail), style);
  // A logger's call may have no message, and then no separator leads.
  if (text === '' && entry.isPrivate)
    [body, rest] = body ? [body.slice(2), rest] : ['', rest.replace(/^ /, '')];
  const label = style.label(entry.reason, reasonWord(entry, found?.locale));
  if (!style.color) return label ? `${label}: ${body}${rest}\n` : `${body}${rest}\n`;
  const color = isSuccess(entry) ? '32' : COLORS[entry.reason];
  return `${label ? `${paint(color, `${label}:`)} ` : ''}${body}${paint('2', rest)}\n`;
}

/** The format `text`, with `[time]` in front if there is a clock. */
export function textFormat(style: TextStyle, time: Clock | false | undefined): Format {
  if (!time) return (entry, detail) => formatText(entry, detail, style);
  // join() gives one run of characters, where + would leave parts to be gathered again for each record.
  const start = clock((milliseconds) => {
    const text = `[${time(milliseconds)}]`;
    return [style.color ? paint('2', text) : text, ' '].join('');
  });
  return (entry, detail) => start(entry.milliseconds) + formatText(entry, detail, style);
}

/** The format `long`: the time, the process id and the domain in front of the text. */
export function longFormat(style: TextStyle): Format {
  const start = clock((milliseconds) => `[${isoTime(milliseconds).slice(0, -5)} ${platform.pid}] `);
  return (entry, detail) => {
    const domain = entry.domain === DEFAULT_DOMAIN ? '-' : escapeText(entry.domain);
    return `${start(entry.milliseconds)}${domain} ${formatText(entry, detail, style)}`;
  };
}
