import { LIMITS } from '../support/limits';
import { numberText } from '../value/number';
import { isPlainText } from '../value/plain';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { show } from '../value/show';
import { failed, read, type Values } from '../value/values';
import { type Content, lookup, MISSING } from './content';
import { customModifiers, type Setting } from './modifiers';
import { reach } from './reach';
import type { Slot, Template } from './template';

/** What a placeholder shows, or `MISSING`. */
export function valueAt(content: Content, path: readonly string[], { context, secrets }: Setting): unknown {
  return secrets ? reach(content, path, context, new Redaction(secrets)) : lookup(content, path, context);
}

function showSlot(slot: Slot, content: Content, setting: Setting): string {
  if (!slot.custom.every((name) => customModifiers.has(name))) return slot.written;
  let value = valueAt(content, slot.path, setting);
  if (value === MISSING) {
    if (!slot.hasDefault) return slot.written;
    value = undefined;
  }
  for (const step of slot.steps) {
    try {
      value = step(value, setting);
    } catch (error) {
      failed(`the modifier in ${slot.written}`, error); // the value itself is still shown
    }
  }
  return show(value, setting);
}

/** Puts the values into a template. What is inserted is never parsed again. */
export function fill(template: Template, content: Content, setting: Setting): string {
  let text = template.head;
  for (const slot of template.slots) {
    if (text.length > LIMITS.text) break;
    text += showSlot(slot, content, setting) + slot.tail;
  }
  return text;
}

const ROOT = ['values'];
/** A longer text takes the way that knows the limits. */
const SHORT = 4_096;

/** The value for a bare name if it is a number or a short text that is shown as it is. Most are. */
export function plainValue(values: Values, slot: Slot, secrets: Secrets): string | number | undefined {
  const value = read(values, slot.key);
  if (typeof value !== 'number' && (typeof value !== 'string' || value.length > SHORT)) return undefined;
  if (slot.openTo === secrets) return value;
  const { guard } = secrets.key(slot.key);
  if (guard === undefined) slot.openTo = secrets;
  return guard === undefined || guard(value, values, ROOT) === value ? value : undefined;
}

/** What `fill` would give for a template of bare names, if no value needs more than `plainValue()`. */
export function fillPlain({ head, slots }: Template, values: Values, secrets: Secrets): string | undefined {
  let text = head;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index] as Slot;
    const value = plainValue(values, slot, secrets);
    if (value === undefined || (typeof value === 'string' && !isPlainText(value))) return undefined;
    text = text + (typeof value === 'number' ? numberText(value) : value) + slot.tail;
  }
  return text;
}
