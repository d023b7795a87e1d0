import { CENSOR } from './credentials';
import { unawaited } from './functions';
import { failed, isError, isObject, keysOf, read, type Values } from './values';

const NO_FIELDS = new Set(['name', 'message', 'stack', 'cause', 'errors']);

export function errorType(error: Error): string {
  const name = read(error, 'name');
  if (typeof name === 'string' && name !== 'Error') return name;
  const maker = read(error, 'constructor');
  const type = typeof maker === 'function' && read(maker, 'name');
  return (typeof type === 'string' && type) || 'Error';
}

/** The error itself, or what its `toJSON()` shows of it. */
function fieldsOf(error: Error): object {
  const toJSON = read(error, 'toJSON');
  if (typeof toJSON !== 'function') return error;
  try {
    const fields = unawaited('toJSON()', toJSON.call(error));
    return isObject(fields) && !Array.isArray(fields) ? fields : { value: fields };
  } catch (thrown) {
    return { value: failed("an error's toJSON()", thrown) };
  }
}

/** What every error has, around its own fields. */
export function errorRecord(error: Error): Record<string, unknown> {
  const fields = fieldsOf(error);
  const record: Record<string, unknown> = {
    type: errorType(error),
    message: read(error, 'message'),
    stack: read(error, 'stack'),
  };
  for (const key of keysOf(fields)) {
    if (NO_FIELDS.has(key)) continue;
    const value = read(fields, key);
    const twin = isError(value) && Object.keys(record).find((other) => record[other] === value);
    record[key === 'type' || key === '__proto__' ? `_${key}` : key] = twin ? `[same as ${twin}]` : value;
  }
  record.cause = read(Object.hasOwn(fields, 'cause') ? fields : error, 'cause');
  // An AggregateError's list is not enumerable. Any other is a field, which toJSON() may leave out.
  const isField =
    Object.hasOwn(fields, 'errors') || Object.prototype.propertyIsEnumerable.call(error, 'errors');
  record.errors = read(isField ? fields : error, 'errors');
  return record;
}

/** The error that a record of `errorRecord()` stands for. Redaction may have removed its message. */
export function toError({ type, message = CENSOR, stack, cause, errors, _type, ...own }: Values): Error {
  const hidden = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  return Object.create(Error.prototype, {
    ...Object.getOwnPropertyDescriptors(_type === undefined ? own : { type: _type, ...own }),
    name: hidden(type),
    message: hidden(message),
    stack: hidden(stack),
    cause: hidden(cause),
    errors: hidden(errors),
  }) as Error;
}

/** Whether a record describes an error, as ours do and those of other loggers' serializers. */
export function isErrorRecord(record: object): boolean {
  return typeof (record as Values).stack === 'string' && 'message' in record;
}
