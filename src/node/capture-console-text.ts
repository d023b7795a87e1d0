// The text that each method of the console would have printed.
import { Console } from 'node:console';
import { format, inspect, type InspectOptions } from 'node:util';
import type { Boundary } from '../entry/locations';
import type { Reason } from '../entry/reasons';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { lateMessage } from '../message/late';
import type { Message } from '../message/message';
import { toJson } from '../value/json';
import { type Secrets, USUAL_SECRETS } from '../value/secrets';
import { failed, isObject } from '../value/values';
import { literal } from './capture-hook';

type Print = (args: readonly unknown[]) => string;

const formatted: Print = (args) => format(...args);

function tableOf([rows, columns]: readonly unknown[]): string {
  let text = '';
  const page = new Console(process.stdout);
  page.log = (table: unknown) => void (text = format(table));
  page.table(rows, columns as string[] | undefined);
  return text;
}

function traceFrom(caller: Boundary): Print {
  const holder = { stack: '' };
  Error.captureStackTrace(holder, caller);
  const frames = String(holder.stack).replace(/^.*/, '');
  return (args) => `Trace${args.length > 0 ? ': ' : ''}${format(...args)}${frames}`;
}

/**
 * The methods that make text of their arguments, each with its reason and how it does that. The others
 * (assert, count, group, timeEnd...) hand their arguments to `log` or `warn`.
 */
export const PRINTERS: Readonly<Record<string, readonly [Reason, (caller: Boundary) => Print]>> = {
  debug: ['TRACE', () => formatted],
  info: ['NOTICE', () => formatted],
  log: ['NOTICE', () => formatted],
  dirxml: ['NOTICE', () => formatted],
  dir: ['NOTICE', () => (args) => inspect(args[0], { customInspect: false, ...(args[1] as InspectOptions) })],
  table: ['NOTICE', () => tableOf],
  warn: ['WARNING', () => formatted],
  error: ['ERROR', () => formatted],
  trace: ['ERROR', traceFrom],
};

/** Members under a symbol, and those of a function: Node shows them, but redaction does not look there. */
const UNSEEN = /Symbol\(.{0,200}?\)\]?: |\[(?:\w*Function|class)\b[^\]]{0,200}\](?: \w+)? \{/;

/** What reads as a key, with a value that is not redacted. */
const OPEN_KEY = /(?<![\w$.-])([\w$.-]+)['\]]?(?:: | => |=(?!>)|(?<='), )(?!'?\[REDACTED])/g;

/** Node also shows what is in no view: hidden members, an iterator's items, the text of a custom `inspect`. */
function showsUnseen(text: string, { rules }: Secrets): boolean {
  if (UNSEEN.test(text)) return true;
  if (rules.length === 0) return false;
  return Array.from(text.matchAll(OPEN_KEY)).some(([, key = '']) => rules.some((rule) => rule(key)));
}

const hasMembers = (value: unknown): boolean => isObject(value) || typeof value === 'function';

function printSeen(print: Print, args: readonly unknown[], secrets: Secrets): string {
  try {
    const text = print(args);
    if (!showsUnseen(text, secrets)) return text;
    return print(args.map((arg) => (hasMembers(arg) ? JSON.parse(toJson(arg)) : arg)));
  } catch (error) {
    return failed('showing the arguments of a call to the console', error);
  }
}

/** The message for one call. Its objects become text only as each dispatcher's redaction leaves them. */
export function messageOfCall(print: Print, args: readonly unknown[], indent: string): Message {
  const formatted = (shown: readonly unknown[], secrets: Secrets): string =>
    indent + printSeen(print, shown, secrets).replaceAll('\n', `\n${indent}`);
  if (!args.some(isObject)) return literal(formatted(args, USUAL_SECRETS));
  return lateMessage(DEFAULT_DOMAIN, (redaction) =>
    formatted(
      redaction.under('values', () => args.map((arg) => (isObject(arg) ? redaction.value(arg) : arg))),
      redaction.secrets,
    ),
  );
}
