import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

// Each id has a cookie name of its own. Two first requests that overlap each start a queue, and under
// one name the second cookie would replace the first, and lose its messages.
const PREFIX = 'reasonlog.';
const MOST_COOKIES = 16;

const cookie = (): typeof import('cookie') => require('cookie') as typeof import('cookie');

export interface Ticket {
  readonly name: string;
  /** `undefined` if we did not sign it. */
  readonly id: string | undefined;
}

function signed(id: string, secret: string): string {
  return `${id}.${createHmac('sha256', secret).update(id).digest('base64url').slice(0, 22)}`;
}

export function hasTickets({ headers }: IncomingMessage): boolean {
  return headers.cookie?.includes(PREFIX) ?? false;
}

export function ticketsOf({ headers }: IncomingMessage, secret: string): Ticket[] {
  const ours = Object.entries(cookie().parse(headers.cookie ?? '')).filter(([name]) =>
    /^reasonlog\.[\w-]{6}$/.test(name),
  );
  return ours.slice(0, MOST_COOKIES).map(([name, value = '']) => {
    const id = value.split('.', 1)[0] as string;
    const [given, right] = [Buffer.from(value), Buffer.from(signed(id, secret))];
    return { name, id: given.length === right.length && timingSafeEqual(given, right) ? id : undefined };
  });
}

function header(req: IncomingMessage, name: string, value: string, maxAge?: number): string {
  // A forged header can only make the forger's own cookie stricter.
  const secure = 'encrypted' in req.socket || /^https\b/i.test(String(req.headers['x-forwarded-proto']));
  return cookie().serialize(name, value, { path: '/', httpOnly: true, sameSite: 'lax', secure, maxAge });
}

export function newTicket(req: IncomingMessage, secret: string): { id: string; setCookie: string } {
  const id = randomBytes(18).toString('base64url');
  return { id, setCookie: header(req, PREFIX + id.slice(0, 6), signed(id, secret)) };
}

export function withdrawal(req: IncomingMessage, { name }: Ticket): string {
  return header(req, name, '', 0);
}
