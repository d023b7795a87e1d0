import type { Renderable, Values } from './values';

/** The inside of a Message of 0.1.0 or 0.2.0. */
interface OlderMessage extends Renderable {
  readonly values: Values;
  readonly extras: { readonly parts?: readonly Renderable[] };
  resolve(name: string): unknown;
  copy(values: Values, extras: object): Renderable;
}

/** A Message of 0.1.0 or 0.2.0 cannot copy itself for the walk. One of 0.2.0 keeps `secrets` out of its own text. */
export function copyOlderMessage(
  given: Renderable,
  copyValues: (values: Values, message: OlderMessage) => Values,
  secrets: object,
): Renderable {
  const message = given as OlderMessage;
  const parts = message.extras.parts?.map((part) => copyOlderMessage(part, copyValues, secrets));
  return message.copy(copyValues(message.values, message), { parts, secrets });
}

/** The text of such a Message with other values, and without its parts. One in MessageFormat 2 has to format itself. */
export function olderMessageText(message: object, values: Values, locale: string | undefined): string {
  return (message as OlderMessage).copy(values, { parts: undefined, members: undefined }).render(locale);
}

/** A Redaction of 0.2.0 copies a message only if its own `count` says that something was hidden. */
export function forOlderRedaction<Walk extends object>(make: (walk: Walk) => string): (walk: Walk) => string {
  return (walk) => {
    if ('count' in walk) (walk.count as number)++;
    return make(walk);
  };
}
