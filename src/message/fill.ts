import { LIMITS } from '../support/limits';
import { isPlainText, numberText } from '../value/plain';
import { Redaction } from '../value/redaction';
import type { Secrets } from '../value/secrets';
import { show } from '../value/show';
import { failed, read, type Values } from '../value/values';
import { type Content, lookup, MISSING } from './content';
import { customModifiers, type Setting, type Step } from './modifiers';
import type { Slot, Template } from './template';

/** What a placeholder's path leads to, or `MISSING`. */
export function valueAt(content: Content, path: readonly string[], { context, secrets }: Setting): unknown {
  if (!secrets) return lookup(content, path, context);
  const reached = content.extras.secrets === secrets ? content.extras.reached : undefined;
  const key = reached && path.join('.');
  return key && reached.has(key) ? reached.get(key) : lookup(content, path, context, new Redaction(secrets));
}

/**
 * A placeholder's value, or `MISSING`, and how many of its modifiers that has been through: none, unless the message
 * is trimmed.
 */
export function inputOf(slot: Slot, content: Content, setting: Setting): [value: unknown, done: number] {
  const value = valueAt(content, slot.path, setting);
  const { applied } = content.extras;
  if (!applied || !Object.hasOwn(applied, slot.key) || !Array.isArray(value)) return [value, 0];
  for (let done = slot.steps.length; done >= 0; done--) {
    const index = (applied[slot.key] as string[]).indexOf(slot.modifiers.slice(0, done).join(' '));
    if (index >= 0) return [value[index], done];
  }
  return [value[0], 0]; // a translation with other modifiers
}

/** The value after the placeholder's modifiers with the indexes from `from` up to, but without, `to`. */
export function modified(slot: Slot, value: unknown, setting: Setting, from: number, to: number): unknown {
  for (let index = from; index < to; index++) {
    try {
      value = (slot.steps[index] as Step)(value, setting);
    } catch (error) {
      failed(`the modifier in ${slot.written}`, error); // the value itself is still shown
    }
  }
  return value;
}

/** Whether all its modifiers are known. Until they are, the braces stay as written. */
export function isFillable(slot: Slot, done: number): boolean {
  return done === slot.steps.length || slot.custom.every((name) => customModifiers.has(name));
}

function showSlot(slot: Slot, content: Content, setting: Setting): string {
  if (!content.extras.applied && !isFillable(slot, 0)) return slot.written;
  const [value, done] = inputOf(slot, content, setting);
  if (!isFillable(slot, done) || (value === MISSING && !slot.hasDefault)) return slot.written;
  return show(
    modified(slot, value === MISSING ? undefined : value, setting, done, slot.steps.length),
    setting,
  );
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
  if (slot.unguardedBy === secrets) return value;
  const { guard } = secrets.key(slot.key);
  if (guard === undefined) slot.unguardedBy = secrets;
  return guard === undefined || (!secrets.computes && guard(value, values, ROOT) === value)
    ? value
    : undefined;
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
