import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { MODES } from '../entry/modes';
import type { Reason } from '../entry/reasons';
import { fillPlain } from '../message/fill';
import { bareTemplate, render, translationOf } from '../message/render';
import type { Secrets } from '../value/secrets';
import { NO_VALUES } from '../value/values';
import { causesOf, causeStacks, causeText, frameLine } from './causes';
import { escapeText } from '../support/escape';
import { contextPairs, leftOutPairs } from './pairs';

export interface TextStyle {
  readonly locale: string | undefined;
  /** `reason: `, in the language that the message was translated to, if it was. */
  readonly label: (entry: Entry, language: string | undefined) => string;
  readonly secrets: Secrets;
  readonly color: boolean;
  readonly showsContext: boolean;
  /** The pairs of the option `fields`. */
  readonly fields: string;
}

function whereText(entry: Entry, own: Detail, causes: readonly unknown[] | undefined): string {
  const { bit, location, stack } = entry;
  // Node would have shown where an uncaught error came from.
  const detail = entry.isFatal && entry.tags.includes('uncaught') ? MODES.DEBUG : own;
  if (((detail.location | detail.stack) & bit) === 0) return '';
  const here = location ? frameLine(location) : '';
  if ((detail.stack & bit) === 0) return here;
  const traces = causes ? causeStacks(causes) : '';
  // A location that the caller gave is not among the frames.
  const isGiven = stack && location?.file !== stack[0]?.file;
  if (stack) return (isGiven ? here : '') + stack.map((frame) => frameLine(frame)).join('') + traces;
  return here + traces;
}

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

export function paint(code: string, text: string): string {
  return text && `\x1b[${code}m${text}\x1b[0m`;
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
  const causes = cause === undefined ? undefined : causesOf(cause, secrets);
  const label = style.label(entry, found?.locale);
  let body = causes ? text + causeText(causes, text, secrets) : text;
  let rest = leftOutPairs(message, locale, secrets);
  if (style.showsContext && context !== NO_VALUES) rest = contextPairs(entry.bound, locale, secrets) + rest;
  if (style.fields !== '') rest = style.fields + rest;
  const where = whereText(entry, detail, causes);
  if (where !== '') rest += where;
  // A logger's call may have no message, and then no separator leads.
  if (text === '' && entry.isPrivate)
    [body, rest] = body ? [body.slice(2), rest] : ['', rest.replace(/^ /, '')];
  if (!style.color) return label + body + rest + '\n';
  const code = entry.reason === 'NOTICE' && entry.taggedWith('success') ? '32' : COLORS[entry.reason];
  return `${label && `${paint(code, label.trimEnd())} `}${body}${paint('2', rest)}\n`;
}
