// pino's standard serializers, and the running of a logger's own.
import { copyOf, failed, isObject, NO_VALUES, type Values } from '../value/values';

export type Serializer = (value: unknown) => unknown;

/** `values` with the serializers' results. It is a copy if any of them ran. That for `err` also serves `errorKey`. */
export function afterSerializers(
  values: Values,
  serializers: ReadonlyMap<string, Serializer>,
  errorKey = 'err',
): Values {
  if (serializers.size === 0 || values === NO_VALUES) return values;
  let copy: Record<string, unknown> | undefined;
  try {
    for (const key in values) {
      const serializer = serializers.get(key) ?? (key === errorKey ? serializers.get('err') : undefined);
      if (serializer === undefined || !Object.hasOwn(values, key)) continue;
      copy ??= copyOf(values);
      if (copy[key] !== undefined) copy[key] = runSerializer(serializer, key, copy[key]);
    }
  } catch (error) {
    return { value: failed('listing the keys of a value', error) };
  }
  return copy ?? values;
}

export function runSerializer(serializer: Serializer, key: string, value: unknown): unknown {
  try {
    return serializer(value);
  } catch (error) {
    return failed(`the serializer "${key}"`, error);
  }
}

type ErrorLike = Values & { readonly message: string };

const isErrorLike = (value: unknown): value is ErrorLike =>
  isObject(value) && typeof (value as Values).message === 'string';

/** The message and the stack, each followed by those of the causes. VError has its cause's message in its own. */
function joinCauses(error: ErrorLike): { message: string; stack: string } {
  let { message } = error;
  let stack = String(error.stack || '');
  const chain = [error];
  for (let outer = error; outer.cause;) {
    const isMethod = typeof outer.cause === 'function';
    const cause: unknown = isMethod ? (outer as unknown as { cause(): unknown }).cause() : outer.cause;
    if (!isErrorLike(cause)) break;
    if (!isMethod) message += `: ${cause.message}`;
    stack += `\ncaused by: ${String(cause.stack || '')}`;
    if (chain.includes(cause))
      return { message: `${message}: ...`, stack: `${stack}\ncauses have become circular...` };
    chain.push((outer = cause));
  }
  return { message, stack };
}

/** `outer` has the errors that hold this one, which are left out where they come again. */
function errorFields(error: ErrorLike, nestsCauses: boolean, outer: readonly unknown[]): Values {
  const { message, stack } = nestsCauses ? error : joinCauses(error);
  const fields: Record<string, unknown> = {
    type: typeof error.constructor === 'function' ? error.constructor.name : error.name,
    message,
    stack,
  };
  const inner = (value: unknown): unknown => {
    if (!isErrorLike(value)) return value;
    return value === error || outer.includes(value)
      ? undefined
      : errorFields(value, nestsCauses, [...outer, error]);
  };
  if (Array.isArray(error.errors)) fields.aggregateErrors = error.errors.map(inner);
  if (nestsCauses && isErrorLike(error.cause)) fields.cause = inner(error.cause);
  for (const key in error) {
    if (fields[key] !== undefined) continue;
    const value = error[key];
    const shown = key === 'cause' && isErrorLike(value) ? undefined : inner(value);
    if (shown !== undefined) fields[key] = shown;
  }
  return fields;
}

/** An error as pino writes it. */
export function pinoError(value: unknown): unknown {
  return isErrorLike(value) ? errorFields(value, false, []) : value;
}

/** Adds the member `raw`, which is not written, and which a wrapped serializer may read. */
function withRaw(fields: object, raw: unknown): object {
  return Object.defineProperty(fields, 'raw', { value: raw, writable: true, configurable: true });
}

/** The members of Node's, Express's and hapi's requests and responses that pino writes. */
interface Http extends Values {
  readonly info?: Values;
  readonly socket?: Values;
  readonly getHeaders?: () => unknown;
}

function err(value: unknown): unknown {
  return isErrorLike(value) ? withRaw(errorFields(value, false, []), value) : value;
}

function errWithCause(value: unknown): unknown {
  return isErrorLike(value) ? withRaw(errorFields(value, true, []), value) : value;
}

function req(value: unknown): object {
  const request = value as Http;
  const { id, method, originalUrl, path, url, query, params, headers, info, socket } = request;
  const peer = info || socket;
  const fields = {
    id: typeof id === 'function' ? (id.call(request) as unknown) : id || info?.id,
    method,
    url:
      originalUrl ||
      (typeof path === 'string' ? path : (url as Values | undefined)?.path || url || undefined),
    ...(Boolean(query) && { query }),
    ...(Boolean(params) && { params }),
    headers,
    remoteAddress: peer?.remoteAddress,
    remotePort: peer?.remotePort,
  };
  return withRaw(fields, request.raw || request);
}

function res(value: unknown): object {
  const response = value as Http;
  const statusCode = response.headersSent ? response.statusCode : null;
  return withRaw(
    { statusCode, headers: response.getHeaders ? response.getHeaders() : response._headers },
    response,
  );
}

const wrapperOf =
  (standard: Serializer) =>
  (custom: Serializer): Serializer =>
    custom === standard ? custom : (value) => custom(standard(value));

export const stdSerializers = {
  err,
  errWithCause,
  req,
  res,
  mapHttpRequest: (request: unknown): Values => ({ req: req(request) }),
  mapHttpResponse: (response: unknown): Values => ({ res: res(response) }),
  wrapErrorSerializer: wrapperOf(err),
  wrapRequestSerializer: wrapperOf(req),
  wrapResponseSerializer: wrapperOf(res),
};

/** Ours, or pino's own, which Fastify and pino-http pass along. pino's writes to the error, so it is never run. */
export function isStandardForErrors(serializer: Serializer): boolean {
  return (
    serializer === err || (serializer.name === 'errSerializer' && String(serializer).includes('pinoErrProto'))
  );
}
