import { announce } from '../dispatch/announce';
import type { AsyncState } from '../entry/async-state';
import { type Draft, entryOf, ReportError } from '../entry/entry';
import type { Gate } from '../entry/gates';
import { changesOf, isOptions, REPORT_OPTIONS } from '../entry/options';
import type { Origin } from '../entry/origin';
import { FATAL, type Reason, type ReasonSet } from '../entry/reasons';
import { shownNames } from '../message/content';
import { literalMessage } from '../message/late';
import { Message, NO_EXTRAS, withValues } from '../message/message';
import { checkOptions } from '../support/check';
import { isFirst } from '../support/once';
import { isPlainValues } from '../value/members';
import { copyOf, isError, isObject, keysOf, NO_VALUES, type Values } from '../value/values';

function toMessage(given: unknown, values: object | undefined, isPlain: boolean, domain: string): Message {
  if (typeof given === 'string') {
    if (values === undefined) return new Message('literal', given, NO_VALUES, domain, NO_EXTRAS);
    // The caller's own object serves until the entry is kept.
    if (isPlain) return new Message('template', given, values as Values, domain, NO_EXTRAS);
    return new Message('template', given, NO_VALUES, domain, NO_EXTRAS).take(values);
  }
  let message: Message;
  if (given instanceof Message) message = given;
  else if (given instanceof ReportError) message = given.entry.message;
  else message = literalMessage(given, domain, isError(given) ? 'err' : 'values');
  return values ? withValues(message, values) : message;
}

function causeAmong(values: object): Error | undefined {
  try {
    const cause = 'cause' in values ? values.cause : undefined;
    return isError(cause) ? cause : undefined;
  } catch {
    return undefined; // A getter or a proxy that throws is announced when the values are shown.
  }
}

/** The message without its value `cause`, unless its text shows that. */
function withoutCause(message: Message): Message {
  if (shownNames(message).has('cause')) return message;
  const values = copyOf(message.values);
  delete values.cause;
  return message.copy(values, NO_EXTRAS);
}

/** Values never steer a report, so the author is told of those that were plainly meant as options. */
function warnOfOptions(given: unknown, message: Message, values: object): void {
  const keys = keysOf(values).filter((key) => key !== 'cause' && !shownNames(message).has(key));
  const options = keys.filter((key) => Object.hasOwn(REPORT_OPTIONS, key));
  const areAllOptions = options.length > 0 && options.length === keys.length;
  const hasStatus = options.includes('httpStatus');
  // A Message has its values already. A string has not, so it takes more to be sure.
  const isMessage = given instanceof Message;
  if (!(isMessage ? areAllOptions || hasStatus : areAllOptions && hasStatus)) return;
  const names = options.join(', ');
  const isFromSource = message.kind === 'gettext';
  const text =
    `${names} was given as a value${isFromSource ? ` of "${message.msgid}"` : ''} and has no effect; ` +
    `options are the third argument, as in report.error(message, {}, { ${names} })`;
  if (isFirst(text)) announce('WARNING', text);
}

/** Makes the entry for one call. */
export function compose(
  origin: Origin,
  gate: Gate,
  state: AsyncState,
  reason: Reason,
  bit: ReasonSet,
  given: unknown,
  values: unknown,
  options: unknown,
): Draft {
  let cause: unknown;
  const isPlain = isObject(values) && isPlainValues(values);
  if (!isPlain && values != null && (typeof values !== 'object' || isError(values))) {
    // With two causes, the first is a value.
    [cause, values] =
      options == null || isOptions(options) ? [values, undefined] : [undefined, { value: values }];
  }
  if (typeof given === 'object' && isError(given))
    cause ??= given instanceof ReportError ? given.cause : given;
  let message = toMessage(given, (values ?? undefined) as object | undefined, isPlain, gate.domain);
  const checked =
    options != null && isOptions(options)
      ? checkOptions(options, REPORT_OPTIONS, 'report options')
      : undefined;
  cause = (checked ? checked.cause : options) ?? cause;
  // As for `new Error(text, { cause })`.
  const named = isPlain && cause === undefined ? causeAmong(values as object) : undefined;
  if (named) [cause, message] = [named, withoutCause(message)];
  if (isPlain && !checked && (typeof given === 'object' || bit & FATAL))
    warnOfOptions(given, message, values as object);
  const entry = entryOf(origin, gate, state, reason, bit, message, cause);
  entry.isCauseAValue = named !== undefined;
  return checked ? Object.assign(entry, changesOf(entry, checked)) : entry;
}
