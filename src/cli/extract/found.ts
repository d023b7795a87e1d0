/** One use of a message in the source. */
export interface Found {
  readonly domain: string;
  readonly msgid: string;
  readonly plural?: string;
  readonly msgctxt?: string;
  readonly isMessageFormat?: boolean;
  readonly file: string;
  readonly line: number;
  /** From a `TRANSLATORS:` comment. */
  readonly note?: string;
}

export interface Harvest {
  readonly found: Found[];
  warn(file: string, line: number, text: string): void;
}

/** `loc('one|many', { _count })` is a plural. */
export function splitPlural(msgid: string, hasCount: boolean): { msgid: string; plural?: string } {
  const bar = hasCount ? msgid.indexOf('|') : -1;
  return bar < 0 ? { msgid } : { msgid: msgid.slice(0, bar), plural: msgid.slice(bar + 1) };
}

export function noteIn(comment: string): string | undefined {
  const start = comment.search(/TRANSLATORS:/i);
  if (start < 0) return undefined;
  const lines = comment.slice(start).split('\n');
  return lines
    .map((line) => line.replace(/^\s*\*?/, '').trim())
    .filter(Boolean)
    .join('\n');
}
