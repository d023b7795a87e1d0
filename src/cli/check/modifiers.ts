import type { Setting } from '../../message/modifiers';
import type { Slot } from '../../message/template';
import { messageOf } from '../../value/values';

const SETTING: Setting = { locale: 'en', context: {}, join: ', ', isHtml: false, secrets: undefined };

/** Why a modifier refuses its argument. Each is tried on a 1, which is a date as well as a number. */
function refusalIn({ steps }: Slot): string | undefined {
  try {
    for (const step of steps) step(1, SETTING);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The names of a placeholder's modifiers. */
function namesIn({ written, key }: Slot): string[] {
  const rest = written.slice(written.indexOf(key) + key.length);
  return rest.replace(/\(.*?\)|\/\/\s*("[^"]*"|'[^']*'|\S*)|%\S*/g, ' ').match(/[A-Z][A-Z0-9_]*/g) ?? [];
}

/**
 * What is wrong with the modifiers of a translation's placeholder. We cannot know the application's own, so what the
 * source does is taken to be right, and a name that we lack counts only where it has replaced one of the source's.
 */
export function modifierFaults(slot: Slot, sourceSlots: readonly Slot[]): string[] {
  const originals = sourceSlots.filter(({ key }) => key === slot.key);
  if (slot.custom.length > 0) {
    const [added] = slot.custom.filter((name) => !sourceSlots.flatMap(namesIn).includes(name));
    const [dropped] = originals.flatMap(namesIn).filter((name) => !namesIn(slot).includes(name));
    return added && dropped
      ? [`${slot.written} has ${added} for the modifier ${dropped}, whose name is not translated`]
      : [];
  }
  const isOwn = originals.some((original) => original.custom.length === 0 && refusalIn(original));
  const refusal = isOwn ? undefined : refusalIn(slot);
  return refusal ? [`${slot.written} cannot be formatted: ${refusal}`] : [];
}
