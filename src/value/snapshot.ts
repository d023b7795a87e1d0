import { LIMITS } from '../support/limits';
import { REPORT_ERROR, reportOf } from './error-text';
import { Redaction } from './redaction';
import { type Secrets, USUAL_SECRETS } from './secrets';
import { serializerFor } from './serializers';
import { isError, isObject } from './values';
import { isUrl } from './view';

/** Copies every object, so that a report can be written later as it was. It hides only what no log shows. */
export class Snapshot extends Redaction {
  /** The secrets and the locale with which the copied messages will be written. */
  readonly reader: { readonly secrets: Secrets; readonly locale: string | undefined };
  /** About the characters that it has copied. */
  size = 0;
  protected override mayShare = false;

  constructor(secrets: Secrets, locale: string | undefined) {
    super(USUAL_SECRETS);
    this.reader = { secrets, locale };
  }

  override under<T>(root: string, work: () => T): T {
    const isOutermost = this.path.length === 0;
    const result = super.under(root, work);
    if (isOutermost) this.size += LIMITS.text - this.room;
    return result;
  }

  protected override put(value: unknown): void {
    super.put(isObject(value) ? new Date(value as Date) : value);
  }

  /** Rules look into a URL and into a ReportError's report, so the copies keep those. */
  protected override standIn(object: object, copy: unknown): unknown {
    if (typeof copy === 'string' && isUnserializedUrl(object))
      return URL.canParse(copy) ? new URL(copy) : object;
    const error = super.standIn(object, copy);
    const entry = isError(error) && reportOf(object);
    if (!entry) return error;
    return Object.defineProperties(error, { [REPORT_ERROR]: { value: true }, entry: { value: entry } });
  }
}

function isUnserializedUrl(object: object): boolean {
  try {
    return isUrl(object) && !serializerFor(object);
  } catch {
    return false; // a revoked proxy
  }
}
