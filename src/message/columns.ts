import { lazy } from '../support/lazy';

const ASCII = /^[\x20-\x7e]*$/;
const stringWidth = lazy(() => (require('string-width') as { default: (text: string) => number }).default);
const segmenter = lazy(() => new Intl.Segmenter());

/** How many terminal columns `text` takes. */
export function columns(text: string): number {
  return ASCII.test(text) ? text.length : stringWidth()(text);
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
