import { escapeText } from '../../support/escape';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { cut } from '../../value/values';
import { type Reason, REASONS } from '../../entry/reasons';
import type { Stored } from './stored';

const MOST_ROWS = 10_000;

/** Counts reports by template. Literal texts can all differ, so the rows are bounded. */
export class Summary {
  readonly #rows = new Map<string, { reason: Reason; text: string; count: number }>();
  #foreign = 0;

  add(stored: Stored | undefined): void {
    if (!stored) return void this.#foreign++;
    const { reason, domain } = stored;
    let text = cut(
      `${domain === DEFAULT_DOMAIN ? '' : `${domain}: `}${stored.source?.msgid ?? stored.msg}`,
      200,
    );
    if (this.#rows.size >= MOST_ROWS && !this.#rows.has(reason + text)) text = '(other messages)';
    const row = this.#rows.get(reason + text) ?? { reason, text, count: 0 };
    this.#rows.set(reason + text, row);
    row.count++;
  }

  /** The worst reasons first, and within each the most frequent. */
  toString(): string {
    const rank = (row: { reason: Reason }): number => REASONS.indexOf(row.reason);
    const rows = [...this.#rows.values()].sort((a, b) => rank(b) - rank(a) || b.count - a.count);
    const line = (count: number, label: string, text: string): string =>
      `${String(count).padStart(8)}  ${label.padEnd(7)}  ${escapeText(text)}\n`;
    const foreign = this.#foreign > 0 ? line(this.#foreign, '-', '(lines that are no reports)') : '';
    return rows.map(({ count, reason, text }) => line(count, reason.toLowerCase(), text)).join('') + foreign;
  }
}
