import { lazy } from '../support/lazy';
import { platform } from '../support/platform';

const ASCII = /^[\x20-\x7e]*$/;
// Unicode's classes take long to compile, so they wait for their first use.
const unseen = lazy(() => /^(?:\p{Cc}|\p{Cf}|\p{Mn}|\p{Me})+$/u);
const wide = lazy(
  () =>
    /\p{Emoji_Presentation}|\uFE0F|[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF01-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}]/u,
);
const segmenter = lazy(() => new Intl.Segmenter());

/** Goes by Unicode's main blocks, for a runtime that has no better tables. */
function estimate(text: string): number {
  let width = 0;
  for (const { segment } of segmenter().segment(text))
    width += unseen().test(segment) ? 0 : wide().test(segment) ? 2 : 1;
  return width;
}

/** How many terminal columns `text` takes. */
export function columns(text: string): number {
  return ASCII.test(text) ? text.length : (platform.measureText ?? estimate)(text);
}

/** The longest start of `text` that fits in `width` columns, ending on a whole character. */
export function fit(text: string, width: number): string {
  // Segmenting is slow on long text, and no real character takes this many units a column.
  const start = text.slice(0, (Math.max(width, 0) + 1) * 16);
  if (ASCII.test(start)) return start.slice(0, Math.max(width, 0));
  let used = 0;
  for (const { segment, index } of segmenter().segment(start)) {
    used += Math.max(columns(segment), 1);
    if (used > width) return start.slice(0, index);
  }
  return start;
}
