import { Redaction } from './redaction';
import { type Key, NO_SECRETS, type Secrets } from './secrets';
import { isError, isObject, kindOf } from './values';
import { isUrl } from './view';
import { REPORT_ERROR, reportOf } from './walk';

/** Copies every object, and hides nothing, so that a report can be written later as it was. */
export class Snapshot extends Redaction {
  /** The secrets and the locale with which the copied messages will be written. */
  readonly reader: { readonly secrets: Secrets; readonly locale: string | undefined };
  /** About the characters that it has copied. */
  size = 0;

  constructor(secrets: Secrets, locale: string | undefined) {
    super(NO_SECRETS);
    this.reader = { secrets, locale };
  }

  protected override mayShare(): boolean {
    return false;
  }

  protected override putKey(key: Key | undefined): void {
    this.size += 8 + (key?.name.length ?? 0);
    super.putKey(key);
  }

  protected override putText(text: string): void {
    this.size += text.length;
    super.putText(text);
  }

  protected override put(value: unknown): void {
    super.put(isObject(value) ? new Date(value as Date) : value);
  }

  /** Rules look into a URL and into a ReportError's report, so the copies keep those. */
  protected override standIn(object: object, copy: unknown): unknown {
    if (typeof copy === 'string' && isUrlText(copy, object))
      return kindOf(object) === 'URL' ? new URL(copy) : object;
    const error = super.standIn(object, copy);
    const entry = isError(error) && reportOf(object);
    if (!entry) return error;
    return Object.defineProperties(error, { [REPORT_ERROR]: { value: true }, entry: { value: entry } });
  }
}

function isUrlText(text: string, object: object): boolean {
  try {
    return isUrl(object) && object.href === text;
  } catch {
    return false; // a revoked proxy
  }
}
