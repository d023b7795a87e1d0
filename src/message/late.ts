import { forOlderRedaction } from '../support/older-copies';
import { Redaction } from '../value/redaction';
import { USUAL_SECRETS } from '../value/secrets';
import { serializerFor } from '../value/serializers';
import { show } from '../value/show';
import { isError, isObject, messageOf, NO_VALUES, read, type Values } from '../value/values';
import { Message, NO_EXTRAS } from './message';

/**
 * Literal text that is made from objects. `make` runs now, and again for each dispatcher that names secrets.
 * It may show an object only as `redaction.value()` gives it, and must not throw.
 */
export function lateMessage(
  domain: string,
  make: (redaction: Redaction) => string,
  values: Values = NO_VALUES,
): Message {
  return new Message('literal', make(new Redaction(USUAL_SECRETS)), values, domain, {
    remake: forOlderRedaction(make),
  });
}

const AUDIENCE = { locale: undefined, context: NO_VALUES, join: ', ' };

/** Any value as a message of literal text. `root` is where the paths of redaction rules start for it. */
export function literalMessage(value: unknown, domain: string, root: 'values' | 'err'): Message {
  if (!isObject(value)) return new Message('literal', show(value, AUDIENCE), NO_VALUES, domain, NO_EXTRAS);
  return lateMessage(domain, (redaction) => {
    const { secrets } = redaction;
    // Only an error's message is shown, and taking its stack as text is slow.
    const isOwnText = isError(value) && !secrets.areNamed && !serializerFor(value);
    const shown = isOwnText ? value : redaction.under(root, () => redaction.ifNeeded(value));
    const text = show(shown, { ...AUDIENCE, secrets });
    return text === '' && isError(value) ? messageOf(read(value, 'name')) : text;
  });
}
