import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';

/** Where a response's headers wait: Node's own, or those that Fastify keeps in its reply. */
export interface PendingHeaders {
  getHeader(name: string): OutgoingHttpHeader | undefined;
  setHeader(name: string, value: OutgoingHttpHeader): unknown;
  removeHeader(name: string): unknown;
}

export function listOf(value: unknown): string[] {
  return value === undefined ? [] : [value].flat().map(String);
}

function joinVary(before: unknown, added: unknown): string {
  const names = [...listOf(before), ...listOf(added)].flatMap((line) => line.match(/[^\s,]+/g) ?? []);
  const lower = names.map((name) => name.toLowerCase());
  if (lower.includes('*')) return '*';
  return names.filter((name, index) => lower.indexOf(name.toLowerCase()) === index).join(', ');
}

/** `headers`, whose names are in lower case, with Vary and Set-Cookie adding to what is there. */
export function addedTo(pending: PendingHeaders, headers: OutgoingHttpHeaders): OutgoingHttpHeaders {
  const vary = headers.vary && pending.getHeader('vary');
  const cookies = headers['set-cookie'] && pending.getHeader('set-cookie');
  if (!vary && !cookies) return headers;
  return {
    ...headers,
    ...(vary && { vary: joinVary(vary, headers.vary) }),
    ...(cookies && { 'set-cookie': [...new Set([...listOf(cookies), ...listOf(headers['set-cookie'])])] }),
  };
}

export function setHeaders(pending: PendingHeaders, headers: OutgoingHttpHeaders): void {
  for (const [name, value] of Object.entries(addedTo(pending, headers)))
    if (value !== undefined) pending.setHeader(name, value);
}
