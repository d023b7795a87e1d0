// The secrets in an error's message. Its stack starts with a copy of the message as it was at first.
import { LIMITS } from '../support/limits';
import { hasBrand } from '../support/shared';
import { CENSOR } from './credentials';
import { USUAL_SECRETS } from './secrets';
import type { Renderable, Values } from './values';
import type { Walk } from './walk';

export const REPORT_ERROR = Symbol.for('reasonlog.error');
/** An error in a field of another is a detail, so it keeps only the application's frames. */
const LIBRARY_FRAME = /\n +at (?:.*node_modules[/\\]|(?:.* \()?node:).*/g;

/** The report that a ReportError stands for. */
export interface Report {
  readonly message: Renderable;
  readonly hint?: Renderable;
  readonly locale: string | undefined;
  readonly context: Values;
}

/** For each copy of a ReportError that is written later, its report as it was. */
export const copiedReports = new WeakMap<object, Report>();

export function reportOf(error: object): Report | undefined {
  return hasBrand(error, REPORT_ERROR) ? (error as { entry?: Report }).entry : copiedReports.get(error);
}

/** The frames of the record's stack under a new first line. Lines of the message that look like frames are left out. */
function stackUnder(shown: unknown, { type, name, message, stack }: Values): unknown {
  if (typeof stack !== 'string') return stack;
  const start = typeof message === 'string' ? stack.indexOf(message) : -1;
  const isInHeading = start >= 0 && !stack.slice(0, start).includes('\n');
  const rest = isInHeading ? stack.slice(start + (message as string).length) : stack;
  const frames = rest.split('\n', LIMITS.breadth).filter((line) => /^\s+at /.test(line));
  return [`${String(type ?? name)}: ${typeof shown === 'string' ? shown : CENSOR}`, ...frames].join('\n');
}

/** The message and the stack, once the application's rules and masks have had their say on the message. */
function withoutNamedSecrets(error: object, record: Values, walk: Walk): Values {
  const { secrets } = walk;
  const report = reportOf(error);
  let { message } = record;
  let isStale = false;
  if (report) {
    // The message was made from values, in which the rules can find their keys.
    const [made, shown] = [walk.reportText(report, USUAL_SECRETS), walk.reportText(report, secrets)];
    message = String(message).includes(made) ? String(message).replaceAll(made, () => shown) : shown;
    isStale = made !== shown || !String(record.stack).includes(made);
  }
  let shown = walk.guarded(secrets.key('message'), message, record);
  if (typeof shown === 'string') shown = secrets.text(shown);
  return { message, stack: isStale || shown !== message ? stackUnder(shown, record) : record.stack };
}

/** The record of `error`, whose stack no longer has what is hidden of its message. */
export function cleanErrorRecord(error: object, record: Values, walk: Walk): Values {
  const hasNamed = walk.secrets.areNamed && !walk.likeStringify;
  const texts = hasNamed ? withoutNamedSecrets(error, record, walk) : record;
  const message = walk.changed(record.message, texts.message);
  let stack = walk.changed(record.stack, texts.stack);
  if (typeof stack === 'string' && walk.isInFieldOfError) stack = stack.replace(LIBRARY_FRAME, '');
  return message === record.message && stack === record.stack ? record : { ...record, message, stack };
}

/** The member of an error that a placeholder names. Its texts may have been made from values that a rule hides. */
export function cleanErrorMember(error: object, name: string, value: unknown, walk: Walk): unknown {
  if (name === 'message' || name === 'stack') return cleanErrorRecord(error, error as Values, walk)[name];
  const report = name === 'hint' && walk.secrets.areNamed ? reportOf(error) : undefined;
  if (!report?.hint || Object.hasOwn(error, name)) return value;
  const { hint, locale, context } = report;
  return walk.changed(value, walk.reportText({ message: hint, locale, context }, walk.secrets));
}
