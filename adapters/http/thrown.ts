// What a thrown value means for HTTP: its status and headers, whether its text is fit for a client, and what is logged.
import type { Message } from '../../src/core';
import { ReportError } from '../../src/index';
import type { AnswerHeaders } from './headers';
import { __x, malformed, Refusal } from './own';
import { STATUS_NAMES } from './status-names';

/** The answer that an error asks for. */
export interface Verdict {
  /** `undefined` if nothing says which. */
  readonly status: number | undefined;
  readonly headers: AnswerHeaders;
}

/** How streams, sockets and body parsers say that the other end has gone. */
const GONE =
  /^(ECONNRESET|ECONNABORTED|EPIPE|ABORT_ERR|AbortError|\w+_PREMATURE_CLOSE|ERR_STREAM_(DESTROYED|UNABLE_TO_PIPE)|ERR_HTTP2_(INVALID_STREAM|STREAM_\w+)|[Rr]equest (aborted|closed))$/;
/** Ours to set, since the body is. */
const OF_BODY = /^(content-(type|length|encoding)|transfer-encoding)$/;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

export function member(thrown: unknown, name: string): unknown {
  try {
    return (Object(thrown) as Record<string, unknown>)[name];
  } catch {
    return undefined;
  }
}

/** Empty unless it is a string: not every value can be made one. */
export function stringMember(thrown: unknown, name: string): string {
  const value = member(thrown, name);
  return typeof value === 'string' ? value : '';
}

/** The first of these that is the status of an error. */
export function errorStatus(...candidates: unknown[]): number | undefined {
  return candidates.find(
    (status): status is number => Number.isInteger(status) && Number(status) >= 400 && Number(status) < 600,
  );
}

function isHeaderValue(value: unknown): boolean {
  try {
    return value !== undefined && /^[\t\x20-\x7e\x80-\xff]*$/.test(String(value));
  } catch {
    return false;
  }
}

/** An error's own headers, less those that cannot be sent. */
export function headersOf(thrown: unknown): AnswerHeaders {
  const pairs = Object.entries(Object(member(thrown, 'headers')) as Record<string, string>);
  const isFit = ([name, value]: readonly [string, unknown]): boolean =>
    HEADER_NAME.test(name) && !OF_BODY.test(name) && [value].flat().every(isHeaderValue);
  return Object.fromEntries(pairs.map(([name, value]) => [name.toLowerCase(), value] as const).filter(isFit));
}

/** For a server without rules of its own. Only an error of http-errors' kind counts: another library's `status` is that of some other server. */
export function ownVerdict(thrown: unknown): Verdict {
  const isHttpError = typeof member(thrown, 'expose') === 'boolean';
  const status = isHttpError
    ? errorStatus(member(thrown, 'status'), member(thrown, 'statusCode'))
    : undefined;
  return { status, headers: status ? headersOf(thrown) : {} };
}

function literal(text: unknown): Message {
  return __x('{text}', { text: String(text).slice(0, 200) });
}

/** The error's text, if it is marked as fit for clients. The frameworks' own refusals are. */
export function exposedText(thrown: unknown, status: number): Message | undefined {
  // A report has a message of its own, which can be translated.
  if (thrown instanceof ReportError) return undefined;
  const [expose, message] = [member(thrown, 'expose'), stringMember(thrown, 'message')];
  const isOfFramework =
    member(thrown, 'name') === 'URIError' || stringMember(thrown, 'code').startsWith('FST_');
  const isFit = expose === true || (expose === undefined && isOfFramework && status < 500);
  return isFit && message !== '' ? literal(message) : undefined;
}

/** For an error with a status below 500. */
export function refusalOf(
  thrown: unknown,
  status: number,
  headers: AnswerHeaders,
  showErrors: boolean,
): Refusal {
  const exposed = exposedText(thrown, status);
  const text =
    typeof thrown === 'string' ? thrown : stringMember(thrown, 'message') || String(STATUS_NAMES[status]);
  const shown = exposed ?? literal(showErrors ? text : (STATUS_NAMES[status] ?? status));
  // A parser's error quotes the body, and Express's carries all of it.
  if (member(thrown, 'name') === 'SyntaxError' || stringMember(thrown, 'type').startsWith('entity.parse'))
    return new Refusal(status, [shown], { headers, logged: 'its body does not parse' });
  const holdsBody = member(thrown, 'body') !== undefined || member(thrown, 'validation') !== undefined;
  return new Refusal(status, [shown], {
    headers,
    logged: text,
    cause: holdsBody ? undefined : thrown,
    isSuspect: !exposed,
  });
}

/** Whether it is an error that comes of the other end having gone. */
export function isDisconnection(thrown: unknown): boolean {
  return ['code', 'name', 'message'].some((name) => GONE.test(stringMember(thrown, name)));
}

export function clientLeft(): Refusal {
  return malformed('the client left before the end');
}

/** JSON.parse() quotes its input, which in a request that has a body may well be that. */
export function withoutExcerpt(thrown: unknown): unknown {
  const message = stringMember(thrown, 'message');
  if (member(thrown, 'name') !== 'SyntaxError' || !message.endsWith(' is not valid JSON')) return thrown;
  const error = new SyntaxError('a text is not valid JSON');
  error.stack = stringMember(thrown, 'stack').replace(message, error.message);
  return error;
}
