// The message of a stored report: as it was logged, or translated anew.
import { OWN_DOMAIN } from '../../dispatch/announce';
import { textdomain } from '../../index';
import { type Extras, Message } from '../../message/message';
import { shownNames } from '../../message/content';
import { formatMessage, looksLikeMessageFormat } from '../../message/message-format';
import { translationOf } from '../../message/render';
import { fromJSON } from '../../message/restore';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { ANY_DOMAIN, findCatalogs } from '../../node/catalogs/files';
import { isRecord } from '../../support/check';
import { isErrorRecord, toError } from '../../value/errors';
import type { Values } from '../../value/values';
import { recordOrEmpty, type Stored, stringOrNone, without } from './stored';

/** So that a log cannot make us hold any number of domains. */
const MOST_DOMAINS = 1_000;

/** The language that `--locale` asks for, and the catalogs of `--lexicon`. */
export class Retranslation {
  readonly locale: string;
  readonly #lexicon: string[];
  /** The domains that have catalogs, in small letters. */
  readonly #offered: ReadonlySet<string>;
  readonly #opened = new Set<string>();

  constructor(locale: string, lexicon: string[]) {
    this.locale = locale;
    this.#lexicon = lexicon;
    this.#offered = new Set(
      lexicon.flatMap((folder) => findCatalogs(folder).map(({ domain }) => domain.toLowerCase())),
    );
  }

  #open(domain: string): void {
    const hasCatalogs = this.#offered.has(domain.toLowerCase()) || this.#offered.has(ANY_DOMAIN);
    if (!hasCatalogs || this.#opened.has(domain) || this.#opened.size >= MOST_DOMAINS) return;
    this.#opened.add(domain);
    textdomain(domain, { lexicon: this.#lexicon });
  }

  /** Makes Errors of their records again, since a text shows an Error by its message. Opens each Message's domain. */
  #revived(data: unknown): unknown {
    if (Array.isArray(data)) return data.map((item) => this.#revived(item));
    if (!isRecord(data)) return data;
    if (typeof data.msgid === 'string') this.#open(stringOrNone(data.domain) ?? DEFAULT_DOMAIN);
    const record = Object.fromEntries(
      Object.entries(data).map(([key, value]) => [key, this.#revived(value)]),
    );
    return isErrorRecord(record) ? toError(record) : record;
  }

  /** The message that the program made, or `undefined` if the text as it was logged is better. */
  restore(stored: Stored, source: NonNullable<Stored['source']>): Message | undefined {
    this.#open(stored.domain);
    const { join, values: storedMessages } = recordOrEmpty(source.msgdata);
    const inner = fromJSON(
      this.#revived({ msgid: '', values: recordOrEmpty(storedMessages), parts: source.parts }),
    );
    const values = { ...(this.#revived(stored.values) as Values), ...inner.values };
    const { parts } = inner.extras;
    const inDomain = (domain: string): Message =>
      sourceMessage({ ...stored, domain }, source, values, { join: stringOrNone(join), parts });
    // The library's own texts are logged under the domain of the application.
    const translated = [stored.domain, OWN_DOMAIN]
      .map(inDomain)
      .find((one) => translationOf(one, this.locale, stored.context));
    const isSourceLanguage = /^(C|POSIX|en)([-_.]|$)/i.test(this.locale);
    const holdsOthers = storedMessages !== undefined || parts !== undefined;
    if (!translated && !isSourceLanguage && !holdsOthers) return undefined;

    const message = translated ?? inDomain(stored.domain);
    // A placeholder stays unfilled if it needs the application's own modifier, or a getter that the log does not have.
    const text = message.render(this.locale, stored.context);
    const isUnfilled = message.template.slots.some(
      ({ written }) => text.includes(written) && !stored.msg.includes(written),
    );
    return isUnfilled ? undefined : message;
  }
}

/** The log has no context markers, so every key of its context may choose a translation. */
function sourceMessage(
  stored: Stored,
  source: NonNullable<Stored['source']>,
  values: Values,
  extras: Extras,
): Message {
  const { msgid, msgctxt, plural, count } = source;
  const isMessageFormat = looksLikeMessageFormat(msgid);
  const keys = isMessageFormat ? [] : Object.keys(stored.context).filter((key) => /^\w+$/.test(key));
  return new Message(
    isMessageFormat ? 'mf' : 'gettext',
    msgid + keys.map((key) => `{<${key}}`).join(''),
    values,
    stored.domain,
    {
      ...extras,
      msgctxt: stringOrNone(msgctxt),
      plural: stringOrNone(plural),
      count: typeof count === 'number' ? count : undefined,
      formatter: formatMessage,
    },
  );
}

export function messageFor(stored: Stored, retranslation: Retranslation | undefined): Message {
  const { source, values, msg, domain } = stored;
  const restored = source && retranslation?.restore(stored, source);
  if (restored) return restored;
  // The text as it was logged, and beside it the values that it does not show.
  const shown = source ? shownNames(sourceMessage(stored, source, values, {})) : [];
  return new Message('literal', msg, without(values, shown), domain, {});
}
