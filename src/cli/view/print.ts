// Prints a stored report through the library's own formats.
import { wantsColor } from '../../backends/console';
import { type Draft, Entry } from '../../entry/entry';
import { ALL, bitOf } from '../../entry/reasons';
import { isoTime } from '../../format/clock';
import { createFormat, type Format, type FormatSettings } from '../../format/format';
import { prettyFormat } from '../../format/pretty';
import { patternTime } from '../../format/zone';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import type { Message } from '../../message/message';
import { isRecord } from '../../support/check';
import { contextOf } from '../../value/context';
import { toError } from '../../value/errors';
import { secretsOf } from '../../value/secrets';
import type { Values } from '../../value/values';
import { messageFor, type Retranslation } from './message';
import { type Stored, without } from './stored';

const DEEPEST_CAUSE = 50;
const PRETTY_TIME = 'yyyy-MM-dd HH:mm:ss.SSS';

type Pair = [key: string, value: unknown];

function isErrorLike(err: unknown, depth: number): err is Values {
  return isRecord(err) && typeof err.message === 'string' && depth <= DEEPEST_CAUSE;
}

function causeOf(err: unknown, depth = 0): unknown {
  if (!isErrorLike(err, depth)) return err;
  const errors = Array.isArray(err.errors) ? err.errors.map((one) => causeOf(one, depth + 1)) : err.errors;
  return toError({ ...err, cause: causeOf(err.cause, depth + 1), errors });
}

/** The own fields of an error and of those behind it, such as `err.cause.code`. */
function errorPairs(err: unknown, path = 'err', depth = 0): Pair[] {
  if (!isErrorLike(err, depth)) return [];
  const inner = Array.isArray(err.errors) ? err.errors : undefined;
  const own = without(err, ['type', 'message', 'stack', 'cause', ...(inner ? ['errors'] : [])]);
  return [
    ...Object.entries(own).map(([key, value]): Pair => [`${path}.${key}`, value]),
    ...(inner ?? []).flatMap((one, index) => errorPairs(one, `${path}.errors.${index}`, depth + 1)),
    ...errorPairs(err.cause, `${path}.cause`, depth + 1),
  ];
}

/** Where a key is taken, the added one gets `_` in front. */
function withPairs(values: Values, added: readonly Pair[]): Values {
  if (added.length === 0) return values;
  const pairs = new Map(Object.entries(values));
  for (const [name, value] of added) {
    let key = name;
    while (pairs.has(key)) key = `_${key}`;
    pairs.set(key, value);
  }
  return Object.fromEntries(pairs);
}

/** What the record has and the format would leave out. */
function unshownPairs({ domain, tags, err }: Stored, isPretty: boolean): Pair[] {
  const pairs: Pair[] = tags.length > 0 ? [['tags', tags.join()]] : [];
  if (isPretty) return pairs;
  return [...(domain === DEFAULT_DOMAIN ? [] : [['domain', domain] as Pair]), ...pairs, ...errorPairs(err)];
}

function withDetails(message: Message, stored: Stored, isPretty: boolean): Message {
  const { code, field, hint } = stored;
  // A hint is a template, and the log has it filled in. So one with braces goes in as a value, where they stay text.
  const ofHint = hint?.includes('{') ? { hint: '{_hint}', members: { _hint: hint } } : { hint };
  return message.copy(withPairs(message.values, unshownPairs(stored, isPretty)), {
    details: { code, field, hint: ofHint.hint },
    members: ofHint.members,
  });
}

function toEntry(stored: Stored, message: Message): Entry {
  const { reason, domain, location, milliseconds = 0 } = stored;
  const top = stored.stack?.[0];
  const entry: Draft = new Entry(
    reason,
    bitOf(reason),
    message,
    domain,
    contextOf(withPairs(stored.context, Object.entries(stored.fields))),
    milliseconds,
  );
  entry.tags = stored.tags;
  entry.cause = causeOf(stored.err);
  // Some formats keep the location without its column, which would show as a frame more.
  const isFirstFrame = top && top.file === location?.file && top.line === location.line;
  entry.location = isFirstFrame ? top : location;
  entry.stack = stored.stack;
  entry.levelName = stored.levelName;
  // Text shows the hint of a fatal report only, and does without a separator only for a logger's empty message.
  entry.isFatal = stored.hint !== undefined;
  entry.isPrivate = stored.msg === '';
  return entry;
}

/** Makes a stored report into text with all the detail that it has: `pretty` on a terminal, and `text` elsewhere. */
export function printer(retranslation: Retranslation | undefined): (stored: Stored) => string {
  const isPretty = process.stdout.isTTY === true;
  const clock = isPretty ? patternTime(PRETTY_TIME, false) : isoTime;
  const formatWith = (time: FormatSettings['time']): Format =>
    createFormat(
      { format: isPretty ? { create: prettyFormat } : undefined, time, locale: retranslation?.locale },
      secretsOf({}),
      { color: wantsColor(1) },
    );
  const [timed, untimed] = [formatWith(() => clock), formatWith(false)];
  return (stored) => {
    const entry = toEntry(stored, withDetails(messageFor(stored, retranslation), stored, isPretty));
    const detail = { shown: ALL, location: ALL, stack: entry.stack || entry.cause ? ALL : 0 };
    return (stored.milliseconds === undefined ? untimed : timed)(entry, detail);
  };
}
