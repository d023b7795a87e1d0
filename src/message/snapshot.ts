import { LIMITS } from '../support/limits';
import { copiedReports, reportOf } from '../value/error-text';
import { functionText } from '../value/functions';
import { Redaction } from '../value/redaction';
import { type Secrets, USUAL_SECRETS } from '../value/secrets';
import { serializerFor } from '../value/serializers';
import { isError, isObject, NO_VALUES, type Values } from '../value/values';
import { isUrl } from '../value/view';
import { type Message, withFields } from './message';
import { walkedFields } from './redact';
import { textOf } from './render';

/** Copies every object, so that a report can be written later as it was. It hides only what no log shows. */
export class Snapshot extends Redaction {
  /** About the characters that it has copied. */
  size = 0;
  protected override mayShare = false;
  /** The secrets and the locale with which the copied messages will be written. */
  readonly #reader: { readonly secrets: Secrets; readonly locale: string | undefined };

  constructor(secrets: Secrets, locale: string | undefined) {
    super(USUAL_SECRETS);
    this.#reader = { secrets, locale };
  }

  override under<T>(root: string, work: () => T): T {
    const isOutermost = this.path.length === 0;
    const result = super.under(root, work);
    if (isOutermost) this.size += LIMITS.text - this.room;
    return result;
  }

  /** Modifiers and `toString()` may read what no copy has, so the text is made now too. */
  override message(message: Message, context: Values = NO_VALUES): Message {
    return this.#messageIn(this.#reader.locale, message, context);
  }

  #messageIn(locale: string | undefined, given: Message, context: Values): Message {
    const { secrets } = this.#reader;
    const message = withoutArguments(given, secrets);
    const { values, extras } = walkedFields(message, this, context);
    const source = detached(message.source);
    const text = detached(textOf(message, locale, context, secrets));
    this.size += text.length;
    return withFields(message, {
      source,
      values,
      extras: { ...extras, atCall: { source, secrets, locale, text } },
    });
  }

  protected override putText(text: string): void {
    super.putText(detached(text));
  }

  /** A function would keep alive all that it can reach. */
  protected override put(value: unknown): void {
    if (typeof value === 'function') this.visit(functionText(value));
    else super.put(isObject(value) ? new Date(value as Date) : value);
  }

  /** Rules look into a URL and into a ReportError's report, so the copies keep those. */
  protected override standIn(object: object, copy: unknown): unknown {
    if (typeof copy === 'string' && isUnserializedUrl(object))
      return URL.canParse(copy) ? new URL(copy) : object;
    const error = super.standIn(object, copy);
    const report = isError(error) && reportOf(object);
    if (!report) return error;
    // The error may be among the values of its own report.
    this.ancestors.push(object);
    const message = this.#messageIn(report.locale, report.message as Message, report.context);
    copiedReports.set(error, { message, locale: report.locale, context: this.context(report.context) });
    this.ancestors.pop();
    return error;
  }
}

/** A text that is made from a call's arguments is made now, for the last time, so that it lets go of them. */
function withoutArguments(message: Message, secrets: Secrets): Message {
  const { remake, ...extras } = message.extras;
  if (!remake) return message;
  const source = secrets.areNamed ? remake(new Redaction(secrets)) : message.source;
  const made = withFields(message, { source, values: message.values, extras });
  made.computed = message.computed ??= new Map();
  return made;
}

/** An equal text. A slice of a long string, such as the start of a body, would keep all of that string in memory. */
function detached(text: string): string {
  return ` ${text}`.slice(1);
}

function isUnserializedUrl(object: object): boolean {
  try {
    return isUrl(object) && !serializerFor(object);
  } catch {
    return false; // a revoked proxy
  }
}
