import type { Redaction } from '../value/redaction';
import { NO_VALUES, type Values } from '../value/values';
import { messages } from '../value/walk';
import { MISSING, resolve, shownKeys } from './content';
import { Message } from './message';
import { reach } from './reach';

/** The message, or a copy of it that holds no secret, for code that looks into it. */
export function redactMessage(message: Message, redaction: Redaction, context: Values = NO_VALUES): Message {
  const { extras } = message;
  const { secrets, count } = redaction;
  if (extras.secrets === secrets) return message;
  const source = redaction.value(extras.remake?.(redaction) ?? message.source) as string;
  const values = redaction.under('values', () =>
    redaction.record(message.values, (key) => resolve(message, key)),
  );
  const reached = shownKeys(message)
    .map(
      (key) => [key, reach(message, key.split('.'), { ...context, ...extras.context }, redaction)] as const,
    )
    .filter(([key, value]) => value !== MISSING && key !== '_count' && value !== values[key]);
  const own = extras.context && redaction.context(extras.context);
  const parts = extras.parts?.map((part) => redactMessage(part, redaction, context));
  const isSame = values === message.values && own === extras.context && !parts && redaction.count === count;
  // A mask may match only the finished text.
  if (isSame && secrets.masks.length === 0) return message;
  return new Message(message.kind, source, values, message.domain, {
    ...extras,
    ...(extras.tags && { tags: extras.tags.map((tag) => secrets.text(tag)) }),
    ...(extras.plural && { plural: secrets.text(extras.plural) }),
    ...{ context: own, parts, members: Object.fromEntries(reached), remake: undefined, secrets },
  });
}

messages.redact = (message, redaction) => redactMessage(message as Message, redaction);
