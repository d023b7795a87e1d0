import { type OutgoingHttpHeaders, STATUS_CODES } from 'node:http';
import { type Entry, type Message, ReportError } from '../../src/index';
import { type Answer, TEXT, withBody } from './answer';
import { hasBody } from './content/body';
import { wantsHtml } from './content/negotiate';
import type { Context } from './context';
import type { Exchange } from './exchange';
import { type PendingHeaders, setHeaders } from './headers';
import { type Item, showItem } from './messages/item';
import { toItem } from './messages/mailbox';
import { __x, NO_SESSION, Refusal, report } from './own';
import { toAnswer } from './result';
import { feeders } from './stream';
import { departure, exposedText, refusalOf, type Verdict, withoutExcerpt } from './thrown';
import { forbidCaching } from './write-head';

/** Gets an uncaught fatal report, which has been logged. Returns the answer, or any false value to pass. */
export type FatalHandler = (entry: Entry, c: Context) => unknown;

/** What differs between the router and the frameworks. */
export interface Host {
  readonly fatalHandlers: readonly FatalHandler[];
  readonly pending: PendingHeaders;
  verdictOn(thrown: unknown): Verdict;
}

/** An uncaught fatal report, or an error that is the server's own. */
interface Failure {
  readonly entry: Entry;
  readonly status: number;
  /** Somebody chose the status, so a browser gets it too. */
  readonly isChosen: boolean;
  readonly headers: OutgoingHttpHeaders;
  readonly text: Message | undefined;
}

const VARY = 'Accept, Accept-Language';
/** They describe the answer that was not given, or let a cache keep it. */
const STALE = [
  ...['type', 'length', 'encoding', 'disposition', 'language', 'range', 'location', 'md5', 'digest'].map(
    (name) => `content-${name}`,
  ),
  ...['digest', 'repr-digest', 'transfer-encoding', 'trailer', 'etag', 'last-modified', 'expires'],
  ...['', 'cloudflare-', 'netlify-', 'vercel-'].map((vendor) => `${vendor}cdn-cache-control`),
  ...['surrogate-control', 'edge-control', 'x-accel-expires', 'x-accel-redirect', 'x-sendfile'],
];

export function notFound(path: string): Refusal {
  return new Refusal(404, [__x('There is nothing at {path}', { path: path.slice(0, 200) })]);
}

function isBrowser(c: Exchange): boolean {
  return wantsHtml(c.req.headers.accept ?? '');
}

function resetHeaders(c: Exchange, { pending }: Host, headers: OutgoingHttpHeaders = {}): void {
  for (const name of STALE) pending.removeHeader(name);
  setHeaders(pending, { ...headers, 'cache-control': 'no-store' });
  forbidCaching(c.res);
  if (c.req.httpVersionMajor < 2) c.res.statusMessage = '';
}

/** RFC 9457. */
function problem(c: Exchange, status: number, detail: string, members: object = {}): Answer {
  const { requestId } = c;
  const document = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail,
    ...members,
    requestId,
  };
  return withBody(status, 'application/problem+json', JSON.stringify(document), VARY);
}

function plainText(c: Exchange, status: number, messages: readonly Message[]): Answer {
  return withBody(
    status,
    TEXT,
    messages.map((one) => `${one.toString(c.language.reading)}\n`).join(''),
    VARY,
  );
}

/** Cutting the connection is the only way left to tell the client that the answer is not whole. */
function cut({ req, res }: Exchange): undefined {
  // Without an error an HTTP/2 stream ends as if all were well. With one, an HTTP/1 server would blame the client.
  if (!res.writableEnded) res.destroy(req.httpVersionMajor > 1 ? new Error('the answer failed') : undefined);
  return undefined;
}

function answerRefusal(
  c: Exchange,
  host: Host,
  { status, messages, message, details }: Refusal,
): Answer | undefined {
  report.log(
    details.isSuspect ? 'WARNING' : 'INFO',
    'refused {method} {path} with {status}: {why}',
    { method: c.req.method, path: c.path, status, why: message },
    { tags: NO_SESSION, cause: details.cause },
  );
  if (c.res.headersSent) return cut(c);
  for (const item of c.mailbox().recall()) c.queue(item, true);
  resetHeaders(c, host, details.headers);
  if (isBrowser(c)) return plainText(c, status, messages);
  return problem(
    c,
    status,
    messages.map((one) => one.toString(c.language.reading)).join('; '),
    details.members,
  );
}

function answerFatal(c: Exchange, { entry, status, isChosen, text }: Failure): Answer | Promise<Answer> {
  const own = toItem(entry, c.site);
  const item: Item = { ...own, message: text ?? own.message };
  const earlier = c.mailbox().recall();
  if (!isBrowser(c)) {
    const { reading } = c.language;
    const messages = earlier
      .map((one) => showItem(one, reading))
      .map(({ reason, text }) => ({ reason, text }));
    return problem(c, status, item.message.toString(reading), messages.length > 0 ? { messages } : {});
  }

  const all = [...earlier, item];
  const inPlainText = (): Answer =>
    plainText(
      c,
      status,
      all.map((one) => one.message),
    );
  const { forwardTemplate } = c.site.options;
  const isRead = c.req.method === 'GET' || c.req.method === 'HEAD';
  if (!forwardTemplate && (isChosen || (isRead && !c.site.guard.mayForward(c)))) return inPlainText();
  for (const one of all) c.queue(one, true);
  if (!forwardTemplate) return c.status(status).redirect(c.site.forwardUrl);
  return c
    .status(status)
    .render(forwardTemplate, { status })
    .catch((error: unknown) => {
      c.logThrown(error);
      c.mailbox().recall();
      return inPlainText();
    });
}

function failureOf(c: Exchange, thrown: unknown, { status, headers }: Verdict): Failure {
  const entry = c.logThrown(hasBody(c.req) ? withoutExcerpt(thrown) : thrown);
  const chosen = entry.httpStatus ?? status;
  return {
    entry,
    status: chosen ?? (entry.reason === 'ERROR' ? 400 : 500),
    isChosen: chosen !== undefined,
    headers,
    text: exposedText(thrown, chosen ?? 500),
  };
}

async function askHandlers(c: Exchange, host: Host, first: Failure): Promise<Answer | undefined> {
  let failure = first;
  for (const handle of host.fatalHandlers) {
    const fed = feeders(c.res);
    try {
      const result = await handle(failure.entry, c.status(failure.status));
      if (c.res.headersSent || result === c.res || feeders(c.res) > fed) return undefined;
      if (result) return toAnswer(c, result);
    } catch (error) {
      failure = failureOf(c, error, host.verdictOn(error));
      if (c.res.headersSent) return cut(c);
    }
    resetHeaders(c, host, failure.headers);
  }
  return answerFatal(c, failure);
}

/**
 * The response for anything thrown; `undefined` if one is under way. Logs it once. Only a fatal handler or a
 * template makes it a promise.
 */
export function answerThrown(
  c: Exchange,
  thrown: unknown,
  host: Host,
): Answer | undefined | Promise<Answer | undefined> {
  const verdict = host.verdictOn(thrown);
  const { status = 500, headers } = verdict;
  const isRefusal = status < 500 && !(thrown instanceof ReportError);
  const refusal =
    thrown instanceof Refusal
      ? thrown
      : (departure(c, thrown) ?? (isRefusal ? refusalOf(c, thrown, status, headers) : undefined));
  const isAsError = refusal?.status === 404 && c.site.options.handleHttpErrors;
  if (refusal && !isAsError) return answerRefusal(c, host, refusal);

  const failure = refusal ? asError(c, refusal) : failureOf(c, thrown, verdict);
  if (c.res.headersSent) return cut(c);
  resetHeaders(c, host, failure.headers);
  return host.fatalHandlers.length > 0 ? askHandlers(c, host, failure) : answerFatal(c, failure);
}

/** For `handleHttpErrors`. */
function asError(c: Exchange, { status, messages, details: { cause, headers = {} } }: Refusal): Failure {
  const { died } = report.try(() => report.error(messages[0] as Message, undefined, { cause }));
  return { entry: c.logThrown(died), status, isChosen: false, headers, text: undefined };
}
