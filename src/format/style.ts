// What the formats for people share: the reason's label, colours, and the options that shape them.
import type { Entry } from '../entry/entry';
import { rankOf, type Reason, REASONS } from '../entry/reasons';
import { ownWord } from '../translate/words';
import type { Secrets } from '../value/secrets';

/** The option `formatReason`. `word` is the reason in the message's language. An empty result shows no label. */
export type Labeller = (reason: Reason, word: string) => string;

export interface TextStyle {
  readonly locale: string | undefined;
  readonly label: Labeller;
  readonly secrets: Secrets;
  readonly color: boolean;
  readonly showsContext: boolean;
  /** The option `fields`, as ` key=value` pairs. */
  readonly fields: string;
}

const ENGLISH = REASONS.map((reason) => reason.toLowerCase());

/** The reason's word in `language`, which is the language that the message was translated to, if it was. */
export function reasonWord({ reason, bit }: Entry, language: string | undefined): string {
  return (language && ownWord(reason, language)) || (ENGLISH[rankOf(bit)] as string);
}

/** The word before a hint. */
export function hintWord(language: string | undefined): string {
  return (language && ownWord('HINT', language)) || 'hint';
}

/** Whether it came from `report.success()`. */
export function isSuccess(entry: Entry): boolean {
  return entry.reason === 'NOTICE' && entry.taggedWith('success');
}

/** Wraps text in a terminal's SGR code, such as `31` for red. */
export function paint(code: string, text: string): string {
  return text && `\x1b[${code}m${text}\x1b[0m`;
}
