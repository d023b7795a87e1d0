import { LIMITS } from '../support/limits';
import { type Content, lookup, MISSING } from './content';
import { customModifiers, type Setting } from './modifiers';
import { numberText } from '../value/number';
import { isPlainText } from '../value/plain';
import { show } from '../value/show';
import type { Slot, Template } from './template';
import { failed, read, type Values } from '../value/values';

function showSlot(slot: Slot, content: Content, setting: Setting): string {
  if (!slot.custom.every((name) => customModifiers.has(name))) return slot.written;
  let value = lookup(content, slot.path, setting.context);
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

/** What `fill` would give, if it is all numbers and text that needs no escaping; else `undefined`. */
export function fillPlain({ isPlain, head, slots }: Template, values: Values): string | undefined {
  if (!isPlain) return undefined;
  let text = head;
  for (let index = 0; index < slots.length; index++) {
    const { key, tail } = slots[index] as Slot;
    const value = read(values, key);
    if (typeof value === 'number') text += numberText(value);
    else if (typeof value === 'string' && text.length + value.length < LIMITS.text / 2 && isPlainText(value))
      text += value;
    else return undefined;
    text += tail;
  }
  return text;
}
