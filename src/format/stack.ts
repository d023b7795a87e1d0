// Stack traces and logged errors, as every format reads them.
import type { Entry } from '../entry/entry';
import { type Location, parseStack } from '../entry/locations';
import { type Detail, MODES } from '../entry/modes';
import { isRecord } from '../support/check';
import type { Values } from '../value/values';

/** An Error as it stands in JSON data. Its own fields, `cause` and `errors` are beside these. */
export interface ErrorData extends Values {
  readonly type: string;
  readonly message: string;
}

export function isErrorData(data: unknown): data is ErrorData {
  return isRecord(data) && typeof data.type === 'string' && typeof data.message === 'string';
}

/**
 * An error's stack up to the end of its own frames, since some libraries append the stack of its cause. A message of
 * several lines may itself hold frames, so then the stack stays whole.
 */
export function ownStack({ message, stack }: ErrorData): unknown {
  if (typeof stack !== 'string' || message.includes('\n')) return stack;
  return /^[^]*?(?:\n +at .*)+/.exec(stack)?.[0] ?? stack;
}

/** An error and all errors behind it: first those that it aggregates, then its cause. */
export function errorsIn(data: unknown): ErrorData[] {
  if (!isErrorData(data)) return [];
  const inner: unknown[] = Array.isArray(data.errors) ? data.errors : [];
  return [data, ...[...inner, data.cause].flatMap(errorsIn)];
}

/** Whether a report's text is the error's own message, as after `logger.error(err)`. The error is then no cause of it. */
export function isSubject({ type, message }: ErrorData, text: string): boolean {
  return message === '' ? text === '' || text === type : text.endsWith(message);
}

/** What `detail` shows of where a report was made. A location is left out where a stack begins with it. */
export function placesOf(
  { bit, location, stack }: Entry,
  detail: Detail,
  shownError: unknown,
): { stack: readonly Location[]; location?: Location } {
  const frames = (detail.stack & bit && stack) || [];
  if (!location || ((detail.location | detail.stack) & bit) === 0) return { stack: frames };
  const thrownAt = isErrorData(shownError) ? parseStack(ownStack(shownError))[0] : undefined;
  const isShown = [frames[0], thrownAt].some((frame) => frame && placeText(frame) === placeText(location));
  return { stack: frames, location: isShown ? undefined : location };
}

/** How much to show of where a report came from. An uncaught error gets all, since Node would have shown its stack. */
export function detailFor(entry: Entry, detail: Detail): Detail {
  return entry.isFatal && entry.tags.includes('uncaught') ? MODES.DEBUG : detail;
}

/** `file:line:column` */
export function placeText({ file, line, column }: Location): string {
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** `name (file:line:column)`, as Node writes a frame. */
export function frameText(frame: Location): string {
  return frame.name ? `${frame.name} (${placeText(frame)})` : placeText(frame);
}

/** Frames as the text of an Error's stack, which is the form that collectors parse. */
export function stackText(title: string, frames: readonly Location[]): string {
  const lines = frames.map((frame) => frameText({ ...frame, column: frame.column ?? 1 }));
  return [title, ...lines].join('\n    at ');
}
