// The formats `text` and `long`.
import type { Entry } from '../entry/entry';
import { parseStack } from '../entry/locations';
import { type Detail, MODES } from '../entry/modes';
import { from, type Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { shownNames } from '../message/content';
import { fillPlain } from '../message/fill';
import { bareTemplate, render, textOf, translationOf } from '../message/render';
import { escapeText } from '../support/escape';
import { platform } from '../support/platform';
import { contextOf } from '../value/context';
import { toData } from '../value/json';
import type { Secrets } from '../value/secrets';
import { cut, NO_VALUES, read } from '../value/values';
import { causesOf, causeText } from './causes';
import { clock, type Clock, isoTime } from './clock';
import type { Format } from './fields';
import { contextPairs, leftOutPairs } from './pairs';
import {
  detailFor,
  type ErrorData,
  errorsIn,
  frameText,
  isSubject,
  ownStack,
  placesOf,
  placeText,
} from './stack';
import { hintWord, isSuccess, paint, reasonWord, type TextStyle } from './style';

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

/** The hint of an error with a code, in the report's language. */
export function hintText(entry: Entry, locale: string | undefined, secrets: Secrets): string | undefined {
  const { hint } = entry;
  return hint && textOf(hint, entry.locale ?? locale, entry.context, secrets);
}

/** ` code=NO_CD field=title`, as far as the report has those. */
function detailPairs({ code, field }: Entry, { locale, secrets }: TextStyle): string {
  return contextPairs(contextOf({ code, field }), locale, secrets.masksAlone);
}

/** The cause and those behind it, but not one that the template shows as `{cause}`. */
function untoldCauses({ cause, message }: Entry, secrets: Secrets): unknown[] {
  const isTold = shownNames(message).has('cause') && read(message.values, 'cause') === cause;
  return causesOf(cause, secrets).slice(isTold ? 1 : 0);
}

/** Whether the errors behind a report come with their classes and stacks. */
function showsErrors(entry: Entry, detail: Detail): boolean {
  const isLoggersError = entry.levelName !== undefined && (entry.bit & FAILING) !== 0;
  const isDebugMode = detail.shown === MODES.DEBUG.shown;
  return isLoggersError || isDebugMode || (detail.stack & entry.bit) !== 0;
}

/** `Error [23505]: duplicate key`, as Node writes an error with a code. */
function titleOf({ type, message, code }: ErrorData): string {
  const isNews = typeof code === 'string' && !message.includes(code);
  const name = isNews ? `${type} [${cut(code, TITLE_LENGTH)}]` : type;
  return message ? `${name}: ${cut(message, TITLE_LENGTH)}` : name;
}

/** The class, message and stack of each error behind a report. */
function errorLines(err: unknown, text: string): string[] {
  return errorsIn(err)
    .slice(0, MOST_ERRORS)
    .flatMap((error) => {
      const lead = error === err && isSubject(error, text) ? '' : 'caused by ';
      return [
        lead + titleOf(error),
        ...parseStack(ownStack(error)).map((frame) => `  at ${frameText(frame)}`),
      ];
    });
}

/** Where the report was made: its stack, or only its location. */
function callerLines(entry: Entry, detail: Detail, shownError: unknown): string[] {
  const { stack, location } = placesOf(entry, detail, shownError);
  return [...(location ? [placeText(location)] : []), ...stack.map(frameText)].map((text) => `at ${text}`);
}

/** The indented lines that say where a report and its errors came from. */
function stackLines(entry: Entry, detail: Detail, style: TextStyle): string {
  const hasErrors = entry.cause !== undefined && showsErrors(entry, detail);
  if (!hasErrors && ((detail.location | detail.stack) & entry.bit) === 0) return '';
  const { secrets } = style;
  const locale = entry.locale ?? style.locale;
  const err = hasErrors ? toData(entry.cause, locale, secrets, 'err') : undefined;
  const lines = [
    ...callerLines(entry, detail, err).map((line) => secrets.text(line)),
    ...(hasErrors ? errorLines(err, textOf(entry.message, locale, entry.context, secrets)) : []),
  ];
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
  let body = cause === undefined ? text : text + causeText(untoldCauses(entry, secrets), text, secrets);
  let rest = leftOutPairs(message, locale, secrets);
  if (style.showsContext && context !== NO_VALUES) rest = contextPairs(entry.bound, locale, secrets) + rest;
  if (style.fields !== '') rest = style.fields + rest;
  if (entry.code !== undefined || entry.field !== undefined) rest = detailPairs(entry, style) + rest;
  const hint = entry.isFatal ? hintText(entry, locale, secrets) : undefined;
  if (hint) rest += `\n  ${hintWord(found?.locale)}: ${escapeText(hint)}`;
  const stacks = stackLines(entry, detailFor(entry, detail), style);
  if (stacks !== '') rest += stacks;
  // A logger's call may have no message, and then no separator leads.
  if (text === '' && entry.isPrivate)
    [body, rest] = body ? [body.slice(2), rest] : ['', rest.replace(/^ /, '')];
  const label = style.label(entry.reason, reasonWord(entry, found?.locale));
  if (!style.color) return (label ? label + ': ' : '') + body + rest + '\n';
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
