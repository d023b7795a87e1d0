export type HeaderValue = string | number | string[];

/** The names are in lower case. */
export type AnswerHeaders = Record<string, HeaderValue | undefined>;

/** Where a response's headers wait until they are sent, such as Node's response or Fastify's reply. */
export interface PendingHeaders {
  getHeader(name: string): HeaderValue | undefined;
  setHeader(name: string, value: HeaderValue): unknown;
  removeHeader(name: string): unknown;
}

/** The status and headers of a response that is about to leave. */
export interface AnswerHead {
  readonly status: number;
  header(name: string): HeaderValue | undefined;
}

export function listOf(value: unknown): string[] {
  return value === undefined ? [] : [value].flat().map(String);
}

export function joinVary(before: unknown, added: unknown): string {
  const names = [...listOf(before), ...listOf(added)].flatMap((line) => line.match(/[^\s,]+/g) ?? []);
  const lower = names.map((name) => name.toLowerCase());
  if (lower.includes('*')) return '*';
  return names.filter((name, index) => lower.indexOf(name.toLowerCase()) === index).join(', ');
}

export function joinCookies(before: unknown, added: unknown): string[] {
  return [...new Set([...listOf(before), ...listOf(added)])];
}

/** `headers`, with Vary and Set-Cookie adding to what is there. */
export function addedTo(pending: PendingHeaders, headers: AnswerHeaders): AnswerHeaders {
  const vary = headers.vary && pending.getHeader('vary');
  const cookies = headers['set-cookie'] && pending.getHeader('set-cookie');
  if (!vary && !cookies) return headers;
  return {
    ...headers,
    ...(vary && { vary: joinVary(vary, headers.vary) }),
    ...(cookies && { 'set-cookie': joinCookies(cookies, headers['set-cookie']) }),
  };
}

export function setHeaders(pending: PendingHeaders, headers: AnswerHeaders): void {
  for (const [name, value] of Object.entries(addedTo(pending, headers)))
    if (value !== undefined) pending.setHeader(name, value);
}
