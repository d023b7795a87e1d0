import { LIMITS } from '../support/limits';
import { customModifiers, type Setting } from './modifiers';
import { show } from './show';
import type { Slot, Template } from './template';
import { cut, failed, read, type Values } from './values';

export const MISSING = Symbol.for('reasonlog.missing');

/** Where a template's values come from. */
export interface Supply {
  readonly values: Values;
  readonly join: string;
  /** The value at a path, with lazy values computed, or `MISSING`. */
  lookup(path: readonly string[], context: Values): unknown;
}

function showSlot(slot: Slot, supply: Supply, setting: Setting): string {
  if (!slot.custom.every((name) => customModifiers.has(name))) return slot.written;
  let value = supply.lookup(slot.path, setting.context);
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
export function fill(
  template: Template,
  supply: Supply,
  locale: string | undefined,
  context: Values,
  isHtml: boolean,
): string {
  const { slots } = template;
  let text = template.head;
  for (let index = 0; index < slots.length && text.length <= LIMITS.text; index++) {
    const slot = slots[index] as Slot;
    const value = slot.isPlain ? read(supply.values, slot.key) : undefined;
    if (typeof value === 'string') text += value;
    else if (typeof value === 'number') text += `${value}`;
    else text += showSlot(slot, supply, { locale, context, join: supply.join, isHtml });
    text += slot.tail;
  }
  return cut(text, LIMITS.text);
}
