import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { Reason } from '../entry/reasons';
import { shownNames } from '../message/content';
import type { Message } from '../message/message';
import { renderEscaped, translationOf } from '../message/render';
import { cached } from '../support/cache';
import { LIMITS } from '../support/limits';
import type { Context } from '../value/context';
import { JsonWalk, quote } from '../value/json';
import { cut, keysOf, NO_VALUES, read, type Values } from '../value/values';
import { causeStacks, causeText, frameLine } from './causes';
import { escapeText } from './escape';

export interface TextStyle {
  readonly locale: string | undefined;
  /** `reason: `, in the language that the message was translated to, if it was. */
  readonly label: (reason: Reason, language: string | undefined) => string;
  readonly color: boolean;
  readonly showsContext: boolean;
}

const BARE_STRING = /^"[^\s"=\\]+"$/;
const keyText = cached((key) => ` ${/^[\p{L}\p{N}_.$@-]{1,200}$/u.test(key) ? key : quote(cut(key, 200))}=`);

/** JSON, without its quotes where it needs none. */
function valueText(value: unknown, walk: JsonWalk): string {
  const json = walk.value(value);
  if (typeof value === 'number' || typeof value === 'boolean') return json;
  return BARE_STRING.test(json) ? json.slice(1, -1) : escapeText(json);
}

/** ` key=value` for each value that is not `shown` already. `owner` computes the lazy ones. */
function pairs(
  values: Values,
  locale: string | undefined,
  shown?: ReadonlySet<string>,
  owner?: Message,
): string {
  const keys = keysOf(values);
  const walk = new JsonWalk(locale);
  let text = '';
  for (let index = 0; index < keys.length; index++) {
    if (index >= LIMITS.breadth || walk.room <= 0) return `${text} …[${keys.length - index} more keys]`;
    const key = keys[index] as string;
    if (shown?.has(key)) continue;
    const value = owner ? owner.resolve(key) : read(values, key);
    if (value !== undefined) text += keyText(key) + valueText(value, walk);
  }
  return text;
}

function contextPairs(context: Context, locale: string | undefined): string {
  if (context.text !== undefined) return context.text;
  const text = pairs(context.values, locale);
  if (context.isFlat) context.text = text;
  return text;
}

function leftOutPairs(message: Message, locale: string | undefined): string {
  if (message.values === NO_VALUES) return '';
  const isOneTemplate = message.kind !== 'mf' && message.extras.plural === undefined;
  return pairs(message.values, locale, isOneTemplate ? message.template.names : shownNames(message), message);
}

function whereText(entry: Entry, detail: Detail): string {
  const { bit, location, stack, cause } = entry;
  if (((detail.location | detail.stack) & bit) === 0) return '';
  const here = location ? frameLine(location) : '';
  if ((detail.stack & bit) === 0) return here;
  const traces = cause === undefined ? '' : causeStacks(cause);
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
  const text = renderEscaped(message, found, locale, context, escapeText);
  const label = style.label(entry.reason, found?.locale);
  const body = cause === undefined ? text : text + causeText(cause, text);
  const bound = style.showsContext && context !== NO_VALUES ? contextPairs(entry.bound, locale) : '';
  const rest = bound + leftOutPairs(message, locale) + whereText(entry, detail);
  if (!style.color) return `${label}${body}${rest}\n`;
  const code = entry.reason === 'NOTICE' && entry.taggedWith('success') ? '32' : COLORS[entry.reason];
  return `${label && `${paint(code, label.trimEnd())} `}${body}${paint('2', rest)}\n`;
}
