import type { IncomingMessage } from 'node:http';
import type { Accept, Message, Reason } from '../../src/index';
import { checkLimits, type Limits } from './content/limits';
import type { SerializerMap } from './content/serializers';
import type { VisitorMessage } from './messages/item';
import type { SessionId } from './messages/queues';
import type { MessageStore } from './messages/store';
import { checkNames, report } from './own';

/** What `render` gets beside the handler's own data. */
export interface PageData extends Record<string, unknown> {
  readonly messages: readonly VisitorMessage[];
  /** Translates into the visitor's language. */
  readonly loc: (msgid: string, values?: object) => string;
  readonly locale: string;
}

/** The options that the web, Express and Fastify adapters share. */
export interface SiteOptions {
  /** The languages on offer, the default first. Without them, the process's language is spoken. */
  locales?: readonly string[];
  /** Overrides the choice by Accept-Language, unless it returns `undefined`. */
  locale?: (req: IncomingMessage, negotiated: string) => string | undefined;
  /** The text domain of `loc`. */
  domain?: string;
  /** Makes a page of a template, for `c.render()` and `forwardTemplate`. */
  render?: (template: string, data: PageData) => string | Promise<string>;
  /** Default: 24 random hex digits. */
  requestId?: (req: IncomingMessage) => string | undefined;
  /** Reports each request when it ends, tagged `access`: as a NOTICE, or under this reason. */
  accessLog?: boolean | Reason;
  /** The reasons that are queued for the visitor. Default `NOTICE-`. */
  sessionMessages?: Accept;
  /** Where messages wait. Default: `memoryStore()`. */
  store?: MessageStore;
  /** Ties the queue to the application's own session. Without an id, the cookie is used. */
  sessionId?: SessionId;
  /** Shows clients the text of FAULT, ALERT, FAILURE and PANIC. For development. */
  showErrors?: boolean;
  /** What they see otherwise. A string is translated in `domain`. */
  fatalErrorMessage?: string | Message;
  /** The prefix that a proxy strips from each path, such as `/shop`. Redirects to a path get it back. */
  basePath?: string;
  /** Where a browser goes after an uncaught fatal report. Default `'/'`. */
  forwardUrl?: string;
  /** The page that it gets instead of that redirect. */
  forwardTemplate?: string;
  /** Treats a 404 like an uncaught ERROR. */
  handleHttpErrors?: boolean;
  /** Changes the media types that are read and written. */
  serializers?: SerializerMap;
  /** Which header picks the format of an answer first. Default `accept`. */
  prefer?: 'accept' | 'content-type';
  /** What a request may hold. */
  limits?: Partial<Limits>;
}

const KINDS: Readonly<Record<keyof SiteOptions, string>> = {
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
  limits: 'object',
};

/** `more` names the caller's own options. */
export function checkSiteOptions(options: SiteOptions, more: readonly string[], where: string): void {
  checkNames(options, [...Object.keys(KINDS), ...more], where);
  const demand = (isMet: unknown, rule: string): void => {
    if (!isMet) throw new TypeError(`${where}: ${rule}`);
  };
  for (const [name, kind] of Object.entries(KINDS)) {
    const value = options[name as keyof SiteOptions];
    demand(value === undefined || kind.includes(typeof value), `${name} takes a value of type ${kind}`);
  }
  const {
    locales = ['en'],
    prefer = 'accept',
    limits = {},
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
  checkLimits(limits, where);
  // This throws now what it would otherwise throw at each request.
  if (typeof accessLog === 'string') report.needs(accessLog);
}
