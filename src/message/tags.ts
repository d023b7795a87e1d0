import { type Check, text, texts } from '../support/check';

function split(tags: string): string[] {
  return tags.split(/[\s,]+/).filter(Boolean);
}

/** A string is split at spaces and commas; the items of a list stay whole. */
export const checkTags: Check<string[]> = (value, where) =>
  Array.isArray(value) ? texts(value, where) : [...new Set(split(text(value, where)))];

/** A string of several tags asks for all of them. */
export function hasTag(tags: readonly string[], tag: string | RegExp): boolean {
  if (typeof tag !== 'string') return tags.some((own) => own.search(tag) >= 0);
  if (tags.length === 0 || tags.includes(tag)) return tags.length > 0;
  const wanted = split(tag);
  return wanted.length > 0 && wanted.every((one) => tags.includes(one));
}
