// Shortens JSON data to a reader's size limit. A reader cuts a longer record blindly, which leaves no valid JSON.
import { isRecord } from '../support/check';
import { unicodeEscape } from '../support/escape';
import { TextEncoder } from '../support/text-codecs';
import { headOf, moreItems, moreKeys } from '../value/values';

/** A member that would get fewer bytes than this is not worth keeping. */
const LEAST_BYTES = 100;
/** Enough for any of the marks that say how much was left out. */
const MARK_BYTES = 48;

/** Characters that JSON.stringify() leaves as they are, but that could break a line or drive a terminal. */
const UNSAFE = /[\x7f-\x9f\u2028\u2029\u202d\u202e]/g;

const jsonOf = (data: unknown): string => JSON.stringify(data).replace(UNSAFE, unicodeEscape);
const bytesOf = (json: string): number => new TextEncoder().encode(json).length;
const sizeOf = (data: unknown): number => bytesOf(jsonOf(data));

/** Leaves out the middle, because a stack trace has its message at the start and its frames at the end. */
function fitText(text: string, bytes: number): string {
  for (let kept = Math.min(text.length, bytes) / 2; ; kept *= 0.8) {
    const head = headOf(text, Math.floor(kept));
    const tail = text.slice(text.length - head.length).replace(/^[\udc00-\udfff]/, '');
    const short = `${head}…[${text.length - head.length - tail.length} more characters]…${tail}`;
    if (head === '' || sizeOf(short) <= bytes) return short;
  }
}

/**
 * Small members stay whole, and the large ones share what is left in equal parts. If there are too many
 * members for that, the last ones are left out.
 */
function fitMembers(members: readonly [string, unknown][], bytes: number): [string, unknown][] {
  let room = bytes - MARK_BYTES;
  const kept: { key: string; value: unknown; size: number }[] = [];
  for (const [key, value] of members) {
    const size = sizeOf(value);
    const needed = sizeOf(key) + 2 + Math.min(size, LEAST_BYTES);
    if (needed > room) break;
    room -= needed;
    kept.push({ key, value, size });
  }
  const large = kept.filter(({ size }) => size > LEAST_BYTES).sort((a, b) => a.size - b.size);
  for (const [index, member] of large.entries()) {
    const share = Math.min(member.size - LEAST_BYTES, Math.floor(room / (large.length - index)));
    if (LEAST_BYTES + share < member.size) member.value = shortened(member.value, LEAST_BYTES + share);
    room -= share;
  }
  return kept.map(({ key, value }) => [key, value]);
}

function shortened(data: unknown, bytes: number): unknown {
  if (typeof data === 'string') return fitText(data, bytes);
  if (Array.isArray(data)) {
    const items = fitMembers(
      data.map((item) => ['', item]),
      bytes,
    ).map(([, item]) => item);
    return items.length < data.length ? [...items, moreItems(data.length - items.length)] : items;
  }
  if (!isRecord(data)) return data;
  const all = Object.entries(data);
  const members = fitMembers(all, bytes);
  return Object.fromEntries(
    members.length < all.length ? [...members, moreKeys(all.length - members.length)] : members,
  );
}

function jsonWithin(data: unknown, bytes: number): string | undefined {
  const json = jsonOf(data);
  // A UTF-16 code unit takes one to three bytes, so most records need not be measured.
  return json.length * 3 <= bytes || (json.length <= bytes && bytesOf(json) <= bytes) ? json : undefined;
}

/** `data` as JSON of at most `bytes`, with a mark at each place where something is left out. */
export function fittedJson(data: unknown, bytes: number): string {
  return jsonWithin(data, bytes) ?? jsonOf(shortened(data, bytes));
}
