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
