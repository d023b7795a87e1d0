import { STATUS_CODES } from 'node:http';
import type { Entry } from '../../src/index';
import { type Answer, TEXT, withBody } from './answer';
import { wantsHtml } from './content/negotiate';
import type { Context } from './context';
import type { Exchange } from './exchange';
import { showItem } from './messages/item';
import { toItem } from './messages/mailbox';
import { __x, NO_SESSION, Refusal, report } from './own';

/** Gets an uncaught fatal report, which has been logged. Returns the answer, or `undefined` to pass. */
export type FatalHandler = (entry: Entry, c: Context) => unknown;

const VARY = 'Accept, Accept-Language';

export function notFound(path: string): Refusal {
  return new Refusal(404, [__x('There is nothing at {path}', { path: path.slice(0, 200) })]);
}

function isBrowser(c: Exchange): boolean {
  return wantsHtml(c.req.headers.accept ?? '');
}

/** RFC 9457. */
function problem(c: Exchange, status: number, detail: string, members: object): Answer {
  const document = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail,
    ...members,
    requestId: c.requestId,
  };
  return withBody(status, 'application/problem+json', JSON.stringify(document), VARY);
}

function answerRefusal(c: Exchange, { status, messages, headers, members, message }: Refusal): Answer {
  report.info(
    'refused {method} {path} with {status}: {why}',
    { method: c.req.method, path: c.path, status, why: message },
    { tags: NO_SESSION },
  );
  const texts = messages.map((one) => one.toString(c.locale));
  const answer = isBrowser(c)
    ? withBody(status, TEXT, `${texts.join('\n')}\n`, VARY)
    : problem(c, status, texts.join('; '), members);
  Object.assign(answer.headers, headers);
  return answer;
}

async function answerFatal(c: Exchange, entry: Entry, status: number): Promise<Answer> {
  const { forwardTemplate, forwardUrl = '/' } = c.site.options;
  const item = toItem(entry, c.site);
  const earlier = c.mailbox.recall();
  c.holdForStore();
  if (!isBrowser(c)) {
    const messages = earlier
      .map((one) => showItem(one, c.locale))
      .map(({ reason, text }) => ({ reason, text }));
    return problem(c, status, item.message.toString(c.locale), messages.length > 0 ? { messages } : {});
  }

  const all = [...earlier, item];
  const isRead = c.req.method === 'GET' || c.req.method === 'HEAD';
  if (forwardTemplate || !(isRead && c.site.guard.leadsTo(c.path))) {
    for (const one of all) c.queue(one, true);
    if (!forwardTemplate) return c.redirect(forwardUrl);
    try {
      return await c.status(status).render(forwardTemplate, { status });
    } catch (error) {
      c.logThrown(error);
      c.mailbox.recall();
      c.holdForStore();
    }
  }
  return withBody(status, TEXT, all.map((one) => `${one.message.toString(c.locale)}\n`).join(''), VARY);
}

/** The response for anything thrown; `undefined` if one is under way. Logs it once, and never rejects. */
export async function answerThrown(
  c: Exchange,
  thrown: unknown,
  handlers: readonly FatalHandler[],
): Promise<Answer | undefined> {
  const refusal = thrown instanceof Refusal ? thrown : undefined;
  const [first] = refusal?.status === 404 && c.site.options.handleHttpErrors ? refusal.messages : [];
  if (refusal && !first && !c.isAnswered) return answerRefusal(c, refusal);
  let entry = c.logThrown(first ? report.try(() => report.error(first)).died : thrown);

  if (c.isAnswered) {
    // Cutting the connection is the only way left to tell the client that the answer is not whole.
    void c.settled.then(() => c.res.writableEnded || c.res.destroy());
    return undefined;
  }
  const status = (): number => (entry.reason !== 'ERROR' ? 500 : (refusal?.status ?? 400));
  for (const name of ['content-type', 'content-length', 'content-encoding', 'content-disposition', 'etag'])
    c.res.removeHeader(name);
  for (const handle of handlers) {
    try {
      const result = await handle(entry, c.status(status()));
      if (c.isAnswered) return undefined;
      if (result !== undefined && result !== false) return c.toAnswer(result);
    } catch (error) {
      entry = c.logThrown(error);
    }
  }
  return answerFatal(c, entry, status());
}
