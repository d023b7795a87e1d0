import { LIMITS } from '../support/limits';
import { hasBrand } from '../support/shared';
import { CENSOR, withoutPasswords } from './credentials';
import type { Redaction } from './redaction';
import type { Secrets } from './secrets';
import { isError, isObject, type Renderable, type Values } from './values';
import { isUrl, viewOf } from './view';

export const REPORT_ERROR = Symbol.for('reasonlog.error');
export const CIRCULAR = '[Circular]';
const LIBRARY_FRAME = /\n +at (?:.*node_modules[/\\]|(?:.* \()?node:).*/g;

/** Values know nothing of templates, so the code that does says how a Message among them is shown. */
export const messages = {} as {
  /** Its text, without what `secrets` names. */
  render(
    message: Renderable,
    locale: string | undefined,
    context: Values | undefined,
    secrets: Secrets,
  ): string;
  redact(message: Renderable, redaction: Redaction): Renderable;
};

interface ReportError extends Error {
  readonly entry: {
    readonly message: Renderable;
    readonly locale: string | undefined;
    readonly context: Values;
  };
}

/** A way through a value: where it is, and what may be shown there. One walk writes JSON, the other a copy. */
export abstract class Walk {
  secrets: Secrets;
  readonly path: (string | number)[] = [];
  protected readonly ancestors: object[] = [];

  constructor(secrets: Secrets) {
    this.secrets = secrets;
  }

  /** The mark that stands in for an object that is not to be entered. */
  protected barrier(object: object): string | undefined {
    const { ancestors } = this;
    for (let index = 0; index < ancestors.length; index++) if (ancestors[index] === object) return CIRCULAR;
    return ancestors.length >= LIMITS.depth ? '[Too deep]' : undefined;
  }

  /** The key that the item at `index` stands under. In a list of pairs, as a Map gives, that is its neighbour. */
  protected keyOfItem(items: readonly unknown[], index: number): string | number {
    const isPair = index === 1 && items.length === 2 && typeof this.path.at(-1) === 'number';
    return isPair && typeof items[0] === 'string' ? items[0] : index;
  }

  /** Tells that a secret was taken out. */
  protected found(): void {}

  /** Clients put a request's whole URL in the message. An error in another's field keeps the application's frames. */
  #errorView(error: Error): unknown {
    const view = viewOf(error);
    if (!isObject(view) || !('stack' in view) || !('message' in view)) return view;
    const { message, stack } = view;
    const clean = (text: unknown): unknown => (typeof text === 'string' ? withoutPasswords(text) : text);
    const isInChain = this.path.at(-1) === 'cause' || typeof this.path.at(-1) === 'number';
    const isDetail = !isInChain && this.ancestors.some((outer) => outer !== error && isError(outer));
    if (clean(message) !== message) this.found();
    else if (!isDetail) return view;
    return {
      ...view,
      message: clean(message),
      stack: clean(isDetail && typeof stack === 'string' ? stack.replace(LIBRARY_FRAME, '') : stack),
    };
  }

  /** The view of an object, without the secrets in text that has been made from its members already. */
  protected see(object: object): unknown {
    const view = isError(object) ? this.#errorView(object) : viewOf(object);
    if (isUrl(view)) {
      const text = this.secrets.url(view.href, this.path);
      if (text !== view.href) this.found();
      return text;
    }
    if (!this.secrets.areNamed || !isError(object) || !isObject(view) || !('stack' in view)) return view;
    const { type, message, stack } = view as Values;
    let text = this.secrets.member('message', message, view, this.path);
    if (text !== CENSOR && hasBrand(object, REPORT_ERROR)) {
      const { entry } = object as ReportError;
      text = messages.render(entry.message, entry.locale, entry.context, this.secrets);
    }
    if (text === message) return view;
    this.found();
    // A stack starts with the message.
    const frames = typeof stack === 'string' ? stack.split('\n') : [];
    const start = frames.findLastIndex((line) => !/^\s+at /.test(line)) + 1;
    return {
      ...view,
      message: text,
      stack: stack && [`${String(type)}: ${String(text)}`, ...frames.slice(start)].join('\n'),
    };
  }
}
