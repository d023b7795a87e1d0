import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { type Reason, REASONS } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { type Message, NO_EXTRAS } from '../message/message';
import { renderEscaped, translationOf } from '../message/render';
import { cached } from '../support/cache';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import { platform } from '../support/platform';
import type { Context } from '../value/context';
import { escapeJson, JsonWalk, quote, toJson } from '../value/json';
import { cut, failed, NO_VALUES } from '../value/values';
import { clock, isoTime } from './clock';

export const LEVELS: Readonly<Record<Reason, string>> = {
  TRACE: 'trace',
  ASSERT: 'debug',
  INFO: 'info',
  NOTICE: 'info',
  WARNING: 'warn',
  MISTAKE: 'warn',
  ERROR: 'error',
  FAULT: 'error',
  ALERT: 'fatal',
  FAILURE: 'fatal',
  PANIC: 'fatal',
};

/** For each reason, all of the line up to the text of `msg`. */
const starts = lazy(() => {
  const host = quote(platform.hostname());
  return REASONS.map((reason) => {
    const rest = `"level":"${LEVELS[reason]}","reason":"${reason}","pid":${platform.pid},"hostname":${host},"msg":"`;
    return clock((milliseconds) => `{"time":"${isoTime(milliseconds)}",${rest}`);
  });
});

const domainMember = cached((domain) => `,"domain":${quote(domain)}`);
const msgidMember = cached((msgid) => `,"msgid":${quote(cut(msgid, LIMITS.text))}`);

function messageMembers(message: Message, locale: string | undefined): string {
  let json = message.kind === 'literal' ? '' : msgidMember(message.template.msgid);
  if (message.extras !== NO_EXTRAS) {
    const { msgctxt, plural, count, parts } = message.extras;
    if (msgctxt !== undefined) json += `,"msgctxt":${quote(msgctxt)}`;
    if (plural !== undefined) json += `,"plural":${quote(plural)},"count":${count ?? 0}`;
    if (parts !== undefined) json += `,"parts":${toJson(parts.map((part) => part.toJSON()))}`;
  }
  if (message.values === NO_VALUES) return json;
  try {
    const values = new JsonWalk(locale).record(message.values, message);
    return values.length === 2 ? json : `${json},"values":${values}`;
  } catch (error) {
    return `${json},"values":{"…":${quote(failed('reading the values', error))}}`;
  }
}

function contextMember(context: Context, locale: string | undefined): string {
  if (context.json !== undefined) return context.json;
  const json = `,"context":${new JsonWalk(locale).record(context.values)}`;
  if (context.isFlat) context.json = json;
  return json;
}

/** One object a line. The caller's keys stay under `values` and `context`, so none can shadow ours. */
export function formatJson(entry: Entry, detail: Detail, ownLocale: string | undefined): string {
  const { message, context, bit } = entry;
  const locale = entry.locale ?? ownLocale;
  const start = starts()[31 - Math.clz32(bit)] as (milliseconds: number) => string;
  const text = renderEscaped(message, translationOf(message, locale, context), locale, context, escapeJson);
  let line = `${start(entry.milliseconds)}${text}"`;
  if (entry.domain !== DEFAULT_DOMAIN) line += domainMember(entry.domain);
  line += messageMembers(message, locale);
  if (context !== NO_VALUES) line += contextMember(entry.bound, locale);
  if (entry.tags.length > 0) line += `,"tags":${toJson(entry.tags)}`;
  if (entry.location) {
    const { file, line: row, column } = entry.location;
    line += `,"location":${toJson({ file, line: row, column })}`;
  }
  if (entry.stack && detail.stack & bit) line += `,"stack":${toJson(entry.stack)}`;
  if (entry.cause !== undefined) line += `,"err":${toJson(entry.cause, locale)}`;
  return `${line}}\n`;
}
