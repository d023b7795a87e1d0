// The answer to a request that has thrown.
import type { Entry, Message } from '../../src/core';
import { ReportError } from '../../src/index';
import { type Answer, TEXT, withBody } from './answer';
import type { Exchange } from './exchange';
import { type AnswerHeaders, type PendingHeaders, setHeaders } from './headers';
import { type Item, showItem } from './messages/item';
import type { AnyFatalHandler } from './options';
import { __x, NO_SESSION, Refusal, report } from './own';
import { isForPerson } from './request';
import { toAnswer } from './result';
import { STATUS_NAMES } from './status-names';
import { clientLeft, exposedText, isDisconnection, refusalOf, type Verdict, withoutExcerpt } from './thrown';

/** What differs between the servers and frameworks. */
export interface Host {
  readonly fatalHandlers: Iterable<AnyFatalHandler>;
  /** Where the framework keeps the headers of the answer. */
  readonly pending: PendingHeaders;
  verdictOn(thrown: unknown): Verdict;
  /** Called before a fatal handler. What it gives tells, from that handler's result, whether it has answered by hand. */
  watchHandler?(): (result: unknown) => boolean;
  /** Breaks off an answer whose head has gone. */
  cut?(): void;
}

/** An uncaught fatal report, or an error that is the server's own. */
interface Failure {
  readonly entry: Entry;
  readonly status: number;
  /** Somebody chose the status, so a browser gets it too. */
  readonly isChosen: boolean;
  readonly headers: AnswerHeaders;
  readonly text: Message | undefined;
}

/** `undefined` if an answer is under way already. */
type Outcome = Answer | undefined | Promise<Answer | undefined>;

const VARY = 'Accept, Accept-Language';
/** They describe the body of the answer that was not given. */
const OF_OLD_BODY = ['content-type', 'content-length', 'content-encoding', 'transfer-encoding'];
/** They describe that answer in other ways, or let a cache keep it. */
export const OF_OLD_ANSWER = [
  ...['disposition', 'language', 'range', 'location', 'md5', 'digest'].map((name) => `content-${name}`),
  ...['digest', 'repr-digest', 'trailer', 'etag', 'last-modified', 'expires'],
  ...['', 'cloudflare-', 'netlify-', 'vercel-'].map((vendor) => `${vendor}cdn-cache-control`),
  ...['surrogate-control', 'edge-control', 'x-accel-expires', 'x-accel-redirect', 'x-sendfile'],
];

export function notFound(path: string): Refusal {
  return new Refusal(404, [__x('There is nothing at {path}', { path: path.slice(0, 200) })]);
}

function resetHeaders(exchange: Exchange, { pending }: Host, headers: AnswerHeaders = {}): void {
  for (const name of [...OF_OLD_BODY, ...OF_OLD_ANSWER]) pending.removeHeader(name);
  setHeaders(pending, { ...headers, 'cache-control': 'no-store' });
  exchange.markFailed();
}

/** RFC 9457. */
function problem(exchange: Exchange, status: number, members: object, type = 'about:blank'): Answer {
  const { requestId } = exchange.context;
  const document = { type, title: STATUS_NAMES[status], status, ...members, requestId };
  return withBody(status, 'application/problem+json', JSON.stringify(document), VARY);
}

function plainText(exchange: Exchange, status: number, items: readonly Item[]): Answer {
  const { reading } = exchange.useLanguage();
  const lines = items.flatMap(({ message, hint }) => (hint ? [message, hint] : [message]));
  return withBody(status, TEXT, lines.map((line) => `${line.toString(reading)}\n`).join(''), VARY);
}

/** The application's error page, with `items` among its messages. Plain text if that fails too. */
async function errorPage(
  exchange: Exchange,
  template: string,
  status: number,
  items: Item[],
): Promise<Answer> {
  for (const item of items) exchange.queue(item, true);
  try {
    return await exchange.context.status(status).render(template, { status });
  } catch (error) {
    exchange.logThrown(error);
    exchange.mailbox().recall();
    return plainText(exchange, status, items);
  }
}

function answerRefusal(
  exchange: Exchange,
  host: Host,
  { status, messages, message, details }: Refusal,
): Outcome {
  report.log(
    details.isSuspect ? 'WARNING' : 'INFO',
    'refused {method} {path} with {status}: {why}',
    { method: exchange.method, path: exchange.path, status, why: message },
    { tags: NO_SESSION, cause: details.cause },
  );
  if (exchange.hasSentHead) return void host.cut?.();
  resetHeaders(exchange, host, details.headers);
  const earlier = exchange.mailbox().recall();
  const items = messages.map((one, index): Item => ({
    reason: 'ERROR',
    time: Date.now(),
    tags: [],
    message: one,
    field: details.fields?.[index],
  }));
  const { forwardTemplate } = exchange.site.options;
  const isWaitedFor = exchange.isBrowser && isForPerson(exchange) && !exchange.hasClientLeft();
  // Whether a 404 gets the error page is up to handleHttpErrors, which has been seen to by now.
  if (forwardTemplate && isWaitedFor && status !== 404)
    return errorPage(exchange, forwardTemplate, status, [...earlier, ...items]);

  for (const item of earlier) exchange.queue(item, true);
  if (exchange.isBrowser) return plainText(exchange, status, items);
  const detail = messages.map((one) => one.toString(exchange.useLanguage().reading)).join('; ');
  return problem(exchange, status, { detail, ...details.members });
}

function answerFatal(
  exchange: Exchange,
  { entry, status, isChosen, text }: Failure,
): Answer | Promise<Answer> {
  const own = exchange.toItem(entry);
  const item: Item = { ...own, message: text ?? own.message };
  const earlier = exchange.mailbox().recall();
  if (!exchange.isBrowser) {
    const { reading } = exchange.useLanguage();
    const { text: detail, code, hint, field } = showItem(item, reading);
    const messages = earlier
      .map((one) => showItem(one, reading))
      .map(({ reason, text, code, hint, field }) => ({ reason, text, code, hint, field }));
    const members = { detail, code, hint, field, ...(messages.length > 0 && { messages }) };
    return problem(exchange, status, members, item.link);
  }

  const items = [...earlier, item];
  const { site, method } = exchange;
  // The error of a page that was only prefetched must not turn up on the next page that the visitor opens.
  if (!isForPerson(exchange) && method !== 'HEAD') return plainText(exchange, status, items);
  if (site.options.forwardTemplate) return errorPage(exchange, site.options.forwardTemplate, status, items);
  const isRead = method === 'GET' || method === 'HEAD';
  if (isChosen || (isRead && !site.guard.mayForward(exchange))) return plainText(exchange, status, items);
  for (const one of items) exchange.queue(one, true);
  return exchange.context.status(status).redirect(site.forwardUrl);
}

function failureOf(exchange: Exchange, thrown: unknown, { status, headers }: Verdict): Failure {
  const entry = exchange.logThrown(exchange.hasBody ? withoutExcerpt(thrown) : thrown);
  const chosen = entry.httpStatus ?? status;
  return {
    entry,
    status: chosen ?? (entry.reason === 'ERROR' ? 400 : 500),
    // The 400 of report.validate() is nobody's choice, and its form should get the mistakes.
    isChosen: chosen !== undefined && !(entry.code === 'INVALID' && entry.message.domain === 'reasonlog'),
    headers,
    text: exposedText(thrown, chosen ?? 500),
  };
}

/** For `handleHttpErrors`. */
function asError(
  exchange: Exchange,
  { status, messages, details: { cause, headers = {} } }: Refusal,
): Failure {
  const { died } = report.try(() => report.error(messages[0] as Message, undefined, { cause }));
  return { entry: exchange.logThrown(died), status, isChosen: false, headers, text: undefined };
}

async function askHandlers(exchange: Exchange, host: Host, first: Failure): Promise<Answer | undefined> {
  let failure = first;
  for (const handle of host.fatalHandlers) {
    const hasAnswered = host.watchHandler?.();
    try {
      const result = await handle(failure.entry, exchange.context.status(failure.status) as never);
      if (hasAnswered?.(result)) return undefined;
      if (result) return toAnswer(exchange, result);
    } catch (error) {
      if (exchange.isSteering(error)) throw error;
      failure = failureOf(exchange, error, host.verdictOn(error));
      if (exchange.hasSentHead) return void host.cut?.();
    }
    resetHeaders(exchange, host, failure.headers);
  }
  return answerFatal(exchange, failure);
}

/** A refusal, if the request or the client is at fault, and no report says more. */
function asRefusal(
  exchange: Exchange,
  thrown: unknown,
  { status = 500, headers }: Verdict,
): Refusal | undefined {
  if (thrown instanceof Refusal) return thrown;
  if (isDisconnection(thrown) && exchange.hasClientLeft(thrown)) return clientLeft();
  if (status >= 500 || thrown instanceof ReportError) return undefined;
  return refusalOf(thrown, status, headers, exchange.site.showErrors);
}

/** The answer for anything thrown. Logs it once. Only a fatal handler or a template makes it a promise. */
export function answerThrown(exchange: Exchange, thrown: unknown, host: Host): Outcome {
  const verdict = host.verdictOn(thrown);
  const refusal = asRefusal(exchange, thrown, verdict);
  const isAsError = refusal?.status === 404 && exchange.site.options.handleHttpErrors;
  if (refusal && !isAsError) return answerRefusal(exchange, host, refusal);

  const failure = refusal ? asError(exchange, refusal) : failureOf(exchange, thrown, verdict);
  if (exchange.hasSentHead) return void host.cut?.();
  resetHeaders(exchange, host, failure.headers);
  const hasHandlers = [...host.fatalHandlers].length > 0;
  return hasHandlers ? askHandlers(exchange, host, failure) : answerFatal(exchange, failure);
}
