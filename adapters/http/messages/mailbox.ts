import { __x } from '../own';
import type { RequestHead } from '../request';
import type { CookieChanges } from './cookies';
import { encodeItem, type Item, showItem, type VisitorMessage } from './item';
import type { Queues } from './queues';

/** With the note of what was left out, this fills a visitor's queue. */
const MOST_MESSAGES = 99;

/** A message that the application has been given. */
interface Loan {
  readonly item: Item;
  /** It was made in this request. */
  readonly isOwn: boolean;
  isRead: boolean;
  onRead?: () => void;
}

/** What becomes of the request's answer. */
interface Delivery {
  /** A person sees its body. */
  readonly isSeen: boolean;
  /** Its body has been made, so what has not been read by now is not in it. */
  readonly isFinished: boolean;
  /** The application's own Set-Cookie headers. */
  readonly cookies: readonly string[];
}

/** Makes `text` and `html` note on the loan that they were read. They stay members like the others. */
function watched(message: VisitorMessage, loan: Loan): VisitorMessage {
  const plain = { ...message };
  for (const name of ['text', 'html'] as const) {
    const get = (): string => {
      if (!loan.isRead) loan.onRead?.();
      loan.isRead = true;
      return plain[name];
    };
    Object.defineProperty(message, name, { get, set: (other: string) => void (plain[name] = other) });
  }
  // console.log() would print [Getter/Setter] for them.
  return Object.defineProperty(message, Symbol.for('nodejs.util.inspect.custom'), { value: () => plain });
}

/** The messages of one request. They are only lent to the application: what its answer does not show is stored. */
export class Mailbox {
  readonly #queues: Queues;
  readonly #request: RequestHead;
  readonly #cookies: CookieChanges = new Map();
  /** Earlier requests' messages that were lent to a page which then failed. */
  #recalled: Item[] = [];
  #own: Item[] = [];
  #leftOut = 0;
  #loans: Loan[] = [];
  #delivery: Delivery | undefined;

  constructor(queues: Queues, request: RequestHead) {
    this.#queues = queues;
    this.#request = request;
  }

  add(item: Item, isVital = false): void {
    if (this.#own.length < MOST_MESSAGES || isVital) this.#own.push(item);
    else this.#leftOut++;
  }

  async take(locale: string): Promise<VisitorMessage[]> {
    const stored = await this.#queues.take(this.#request, this.#cookies);
    const loans = [
      ...[...this.#recalled.splice(0), ...stored].map((item) => ({ item, isOwn: false, isRead: false })),
      ...this.#drainOwn().map((item) => ({ item, isOwn: true, isRead: false })),
    ];
    this.#loans.push(...loans);
    // The head has left already, so nothing else would store them.
    if (this.#delivery) this.commit(locale, this.#delivery);
    return loans.map((loan) => watched(showItem(loan.item, locale), loan));
  }

  /** After a failure: earlier requests' messages wait again, and this request's are returned. */
  recall(): Item[] {
    const loans = this.#loans.splice(0);
    this.#recalled.push(...loans.filter(({ isOwn }) => !isOwn).map(({ item }) => item));
    return [...loans.filter(({ isOwn }) => isOwn).map(({ item }) => item), ...this.#drainOwn()];
  }

  /** Stores all that the answer does not show, and gives the Set-Cookie headers that it needs. */
  commit(locale: string, delivery: Delivery): { cookies: string[]; showsMessages: boolean } {
    this.#delivery = delivery;
    const { isSeen, isFinished } = delivery;
    const loans = this.#loans.splice(0);
    const unshown = loans.filter(({ isRead }) => !(isSeen && isRead));
    const items = [...unshown.map(({ item }) => item), ...this.#recalled.splice(0), ...this.#drainOwn()];
    const texts = items.map((item) => encodeItem(item, locale));
    const mayShowMore = isSeen && !isFinished && unshown.length > 0;
    if (texts.length > 0) {
      const markShown = this.#queues.append(this.#request, texts, this.#cookies, delivery.cookies);
      // A streamed page may yet show them. Then a note in the queue tells the next page to leave them out.
      if (mayShowMore)
        unshown.forEach((loan, index) => (loan.onRead = () => markShown(texts[index] as string)));
    }
    return {
      cookies: [...this.#cookies.values()],
      showsMessages: mayShowMore || unshown.length < loans.length,
    };
  }

  #drainOwn(): Item[] {
    const items = this.#own.splice(0);
    if (this.#leftOut > 0) {
      const message = __x('{_count} more messages were left out', { _count: this.#leftOut });
      items.push({ reason: 'NOTICE', time: Date.now(), tags: [], message });
    }
    this.#leftOut = 0;
    return items;
  }
}
