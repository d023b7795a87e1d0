import { compile, type Template } from '../../message/template';
import { modifierFaults } from './modifiers';

/** What a translation may show without the source showing it. */
const ALWAYS_THERE = /^(_count$|_context\.)/;
const OPEN = '[{｛﹛]';
const CLOSE = '[}｝﹜]';
const BRACE = new RegExp(`${OPEN}|${CLOSE}`, 'g');
const IN_NAME = '[\\p{L}\\p{N}_]';

/** The names of the values that a text shows. */
export function placeholdersOf(text: string): string[] {
  return compile(text).slots.map((slot) => slot.key);
}

/** What is shown as it is written, with a NUL for each placeholder. */
function literalPart({ head, slots }: Template): string {
  return [head, ...slots.map((slot) => slot.tail)].join('\0');
}

function count(pattern: RegExp, text: string): number {
  return text.match(pattern)?.length ?? 0;
}

/** Matches what was meant to be the placeholder: `{file`, `file}`, `｛file｝`, `{file %q}`. */
function attemptAt(key: string): RegExp {
  const name = key.replace(/[.$]/g, '\\$&');
  return new RegExp(
    `${OPEN}\\s*${name}(?!${IN_NAME})(?:[^{}｛｝\\0]*${CLOSE})?|(?<!${IN_NAME})${name}\\s*${CLOSE}`,
    'gu',
  );
}

/**
 * What a translation of `sources` would show wrongly. Braces that are text are the translator's to reword, so they
 * count only where they stand by a placeholder or in its place.
 */
export function templateFaults(sources: readonly string[], text: string): string[] {
  const sourceSlots = sources.flatMap((source) => compile(source).slots);
  const keys = new Set(sourceSlots.map((slot) => slot.key));
  const translation = compile(text);
  const literal = literalPart(translation);
  const allowed = (pattern: RegExp): number =>
    Math.max(...sources.map((source) => count(pattern, literalPart(compile(source)))));
  const extra = (pattern: RegExp): string[] => (literal.match(pattern) ?? []).slice(allowed(pattern));
  const isOneMissing = [...keys].some((key) => !placeholdersOf(text).includes(key));

  // The source's `{first name}` is text, and may become `{Vorname}`.
  const strange = translation.slots.filter(({ key }) => !ALWAYS_THERE.test(key) && !keys.has(key));
  const groups = /\{[^{}]*\}/g;
  const areText = strange.length + count(groups, literal) <= allowed(groups);
  const faults = [
    ...(areText ? [] : strange.map((slot) => `the source text has no placeholder ${slot.written}`)),
    ...translation.slots.flatMap((slot) => (strange.includes(slot) ? [] : modifierFaults(slot, sourceSlots))),
    ...[...keys, '_count'].flatMap((key) =>
      extra(attemptAt(key)).map((attempt) => `"${attempt}" is shown as it is; write {${key}}`),
    ),
  ];
  const doubled = new RegExp(`${OPEN}\\0|\\0${CLOSE}`, 'g');
  const isStray = extra(BRACE).length > 0 && (isOneMissing || extra(doubled).length > 0);
  return faults.length === 0 && isStray ? ['a brace is shown that opens or closes no placeholder'] : faults;
}
