import type { Accept, Entry, Message, Reason } from '../../src/core';
import { callable, refuse } from '../../src/setup/for-adapters';
import { checkLimits, type Limits } from './content/limits';
import type { SerializerMap } from './content/serializers';
import type { VisitorMessage } from './messages/item';
import type { MessageStore } from './messages/store';
import { checkNames, NO_SESSION, report } from './own';

/** What `render` gets beside the handler's own data. */
export interface PageData extends Record<string, unknown> {
  /** The visitor's messages. Those whose `text` and `html` the template does not read stay queued. */
  readonly messages: readonly VisitorMessage[];
  /** Translates into the visitor's language. */
  readonly loc: (msgid: string, values?: object) => string;
  /** The visitor's language. */
  readonly locale: string;
}

/** The options of every web adapter. `Req` is the request object of its server. */
export interface AdapterOptions<Req> {
  /** The languages on offer, the default first. Default: all visitors get the language of the process. */
  locales?: readonly string[];
  /** Overrides the language that Accept-Language has chosen, unless it returns `undefined` or `null`. */
  locale?: (req: Req, negotiated: string) => string | undefined | null;
  /** The text domain of `loc` and of `fatalErrorMessage`. Default `'default'`. */
  domain?: string;
  /** Makes a page of a template, for `c.render()` and `forwardTemplate`. */
  render?: (template: string, data: PageData) => string | Promise<string>;
  /** Gives the request's id, for example from a proxy's header. Default: 24 random hex digits. */
  requestId?: (req: Req) => string | undefined | null;
  /** Logs one line for each request, tagged `access`: as a NOTICE, or under this reason. Default `false`. */
  accessLog?: boolean | Reason;
  /** The reasons of the reports that are queued for the visitor. Default `'NOTICE-'`. */
  sessionMessages?: Accept;
  /** Where messages wait between requests. Default `memoryStore()`. */
  store?: MessageStore;
  /**
   * Gives the id of the application's own session, to which the queue then belongs. Without an id, and by default,
   * it belongs to our cookie. That cookie is still set when the next page may lack the session or has to wait for
   * the store: only a session that is named in another header than Cookie, with a synchronous store, needs none.
   */
  sessionId?: (req: Req) => string | undefined | null | Promise<string | undefined | null>;
  /** Shows clients the text of FAULT, ALERT, FAILURE and PANIC. For development. Default `false`. */
  showErrors?: boolean;
  /** What clients see of those otherwise. A string is translated in `domain`. Default: "An unexpected error has occurred". */
  fatalErrorMessage?: string | Message;
  /**
   * The prefix that a proxy strips from each path, such as `/shop`. Redirects to a path get it back, unless they start
   * with it. Without it or X-Forwarded-Prefix, a redirect loop is noticed only after a few rounds. Default: none.
   */
  basePath?: string;
  /** Where a browser is redirected after an uncaught error. Default `'/'`. */
  forwardUrl?: string;
  /** The template of an error page, which a browser then gets in place of that redirect. It also gets `status`. */
  forwardTemplate?: string;
  /** Treats a 404 like an uncaught ERROR. Default `false`. */
  handleHttpErrors?: boolean;
  /** Adds, replaces or removes media types that are read and written. */
  serializers?: SerializerMap;
  /** Which header picks the format of an answer first. Default `'accept'`. */
  prefer?: 'accept' | 'content-type';
  /** What a request may hold. Only the router reads requests, so only it has this option. */
  limits?: Partial<Limits>;
}

/** Gets the entry of an uncaught error, and the request's context. */
export type AnyFatalHandler = (entry: Entry, c: never) => unknown;

/** Any iterable will do, and the application may still add to it. */
export function checkFatalHandlers(handlers: unknown, caller: string): Iterable<AnyFatalHandler> {
  const where = `${caller}.fatalHandlers`;
  if (handlers === undefined || handlers === null) return [];
  if (typeof handlers !== 'object' || !(Symbol.iterator in handlers))
    return refuse(where, handlers, 'a list of functions');
  for (const handler of handlers as Iterable<unknown>) callable()(handler, where);
  return handlers as Iterable<AnyFatalHandler>;
}

const KINDS: Readonly<Record<Exclude<keyof AdapterOptions<never>, 'limits'>, string>> = {
  locales: 'object',
  locale: 'function',
  domain: 'string',
  render: 'function',
  requestId: 'function',
  accessLog: 'boolean or string',
  sessionMessages: 'string or object',
  store: 'object',
  sessionId: 'function',
  showErrors: 'boolean',
  fatalErrorMessage: 'string or object',
  basePath: 'string',
  forwardUrl: 'string',
  forwardTemplate: 'string',
  handleHttpErrors: 'boolean',
  serializers: 'object',
  prefer: 'string',
};

/** `more` names the caller's own options. */
export function checkSiteOptions(
  options: AdapterOptions<never>,
  more: readonly string[],
  where: string,
): void {
  const { limits = {}, ...others } = options;
  checkNames(others, [...Object.keys(KINDS), ...more], where);
  const demand = (isMet: unknown, rule: string): void => {
    if (!isMet) throw new TypeError(`${where}: ${rule}`);
  };
  for (const [name, kind] of Object.entries(KINDS)) {
    const value = options[name as keyof AdapterOptions<never>];
    demand(value === undefined || kind.includes(typeof value), `${name} takes a value of type ${kind}`);
  }
  const {
    locales = ['en'],
    prefer = 'accept',
    basePath = '',
    store,
    forwardTemplate,
    render,
    accessLog,
  } = options;
  demand(
    Array.isArray(locales) && locales.length > 0 && locales.every((locale) => typeof locale === 'string'),
    'locales takes a list of at least one locale',
  );
  demand(/^(\/[^/?#\\\s]+)*\/?$/.test(basePath), 'basePath takes a path such as "/shop"');
  demand(prefer === 'accept' || prefer === 'content-type', 'prefer takes "accept" or "content-type"');
  demand(
    !store || (typeof store.append === 'function' && typeof store.take === 'function'),
    'store takes { append, take }',
  );
  demand(!forwardTemplate || render, 'forwardTemplate needs render');
  demand(typeof limits === 'object', 'limits takes a value of type object');
  checkLimits(limits, where);
  // Not refused, since an application may give the router and an adapter the same options.
  if (options.limits && !more.includes('limits'))
    report.warning(
      '{where}: limits has no effect here; set them where the body is read',
      { where },
      { tags: NO_SESSION },
    );
  // This throws now what it would otherwise throw at each request.
  if (typeof accessLog === 'string') report.needs(accessLog);
}
