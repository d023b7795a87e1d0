// Requests and responses are known by their shape, so that no framework has to be loaded to tell them.
import { CENSOR, isCredentialHeader } from './credentials';
import { hasMethods, isObject, isRemote, kindOf, type Values } from './values';

/** The members of Node's, Express's, Fastify's and the web's requests and responses that a view needs. */
export interface Http {
  readonly method?: string | null;
  readonly url?: string;
  readonly originalUrl?: string;
  readonly protocol?: string;
  readonly host?: string;
  readonly path?: string;
  readonly status?: number;
  readonly statusCode?: number | null;
  readonly httpVersion?: string;
  readonly headers?: object;
  readonly socket?: { readonly remoteAddress?: string; readonly remotePort?: number } | null;
  readonly req?: Http;
  readonly res?: Http | null;
  readonly raw?: unknown;
  getHeaders(): Values;
}

/** A header that is repeated gives a list. */
export function headersView(headers: object | undefined): Values {
  const view = new Map<string, unknown>();
  const pairs = hasMethods(headers ?? {}, 'entries')
    ? (headers as Headers).entries()
    : Object.entries(headers ?? {});
  for (const [name, value] of pairs) {
    if (isCredentialHeader(name)) view.set(name, CENSOR);
    else view.set(name, view.has(name) ? [view.get(name), value].flat() : value);
  }
  return Object.fromEntries(view);
}

export function peerOf(socket: Http['socket']): string | undefined {
  const address = socket?.remoteAddress;
  if (typeof address !== 'string') return undefined; // a UDP socket has a method of that name
  if (socket?.remotePort === undefined) return address;
  return `${address.includes(':') ? `[${address}]` : address}:${socket.remotePort}`;
}

function urlOf(request: Http): string | undefined {
  if (request.httpVersion !== undefined || request.path === undefined)
    return request.originalUrl ?? request.url;
  // Through a proxy, the path is the whole URL.
  if (!request.path.startsWith('/')) return request.path;
  return `${request.protocol}//${String(request.getHeaders().host ?? request.host)}${request.path}`;
}

/** All that is shown of a request or a response. */
export function exchangeView(
  request: Http | undefined,
  status: unknown,
  socket: Http['socket'],
  headers: object | undefined,
): Values {
  return {
    method: request?.method,
    url: (request && urlOf(request)) || undefined,
    status: status ?? undefined,
    peer: peerOf(socket),
    headers: headersView(headers),
  };
}

/** Method, URL, status, peer and headers; `undefined` for what is no request or response. Never the body. */
export function httpView(value: object): Values | undefined {
  if (isRemote(value)) return undefined;
  const http = value as Http;
  const kind = kindOf(value);
  if (kind === 'Request' || kind === 'Response')
    return exchangeView(http, http.status, undefined, http.headers);
  if (hasMethods(value, 'on') && typeof http.httpVersion === 'string')
    return exchangeView(http.method ? http : http.req, http.statusCode, http.socket, http.headers);
  if (hasMethods(value, 'on', 'getHeaders') && 'headersSent' in value) {
    if (typeof http.path === 'string')
      return exchangeView(http, http.res?.statusCode, http.socket, http.getHeaders());
    return exchangeView(http.req, http.statusCode, http.socket ?? http.req?.socket, http.getHeaders());
  }
  const inner = 'url' in value || 'statusCode' in value ? wrappedView(value) : undefined;
  // Fastify's reply keeps its headers to itself until it is sent.
  return inner && hasMethods(value, 'getHeaders')
    ? { ...inner, headers: headersView(http.getHeaders()) }
    : inner;
}

/** The view of the request or response that a framework's object keeps as `raw`. */
function wrappedView(value: object): Values | undefined {
  const { raw } = value as Http;
  return isObject(raw) && (raw as Http).raw === undefined ? httpView(raw) : undefined;
}

const READERS =
  /^(?:text|json|blob|bytes|arrayBuffer|formData|buffer|parseBody|clone|read|resume|toArray|getReader|tee|dump)$/;

/** Whether calling this method would take from a body or a stream, which not even a template may ask for. */
export function readsBody(owner: object, method: string): boolean {
  if (!READERS.test(method)) return false;
  if ('bodyUsed' in owner || 'locked' in owner || hasMethods(owner, 'pipe')) return true;
  return (httpView(owner) ?? wrappedView(owner)) !== undefined;
}
