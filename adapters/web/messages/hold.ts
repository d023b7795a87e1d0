import type { ServerResponse } from 'node:http';

const STARTERS = ['writeHead', 'flushHeaders', 'write', 'end'] as const;
type Method = (...args: unknown[]) => unknown;

/** Adds our cookies to the response, also where `writeHead()` is about to replace the header. */
function addCookies(res: ServerResponse, cookies: readonly string[], first: unknown[]): void {
  const last = first.at(-1);
  const headers =
    typeof last === 'object' && !Array.isArray(last) && !ArrayBuffer.isView(last)
      ? (last as Record<string, unknown> | null)
      : null;
  const name = Object.keys(headers ?? {}).find((key) => key.toLowerCase() === 'set-cookie');
  if (name) first[first.length - 1] = { ...headers, [name]: [headers?.[name], cookies].flat() };
  else res.appendHeader('set-cookie', cookies);
}

/**
 * Makes the response wait, whoever writes it, until `onStart` has stored the messages and released it
 * with their cookies. Otherwise a browser could follow a redirect before its messages are there.
 */
export function holdResponse(
  res: ServerResponse,
  onStart: (release: (cookies: readonly string[]) => void) => void,
): void {
  const methods = res as unknown as Record<(typeof STARTERS)[number], Method>;
  let held: (() => unknown)[] | undefined;
  let isReleased = false;
  let owesDrain = false;

  function release(cookies: readonly string[], first: unknown[]): void {
    isReleased = true;
    Reflect.deleteProperty(res, 'headersSent');
    if (cookies.length > 0) addCookies(res, cookies, first);
    for (const call of held ?? []) call();
    if (owesDrain && !res.writableNeedDrain) res.emit('drain');
  }

  for (const name of STARTERS) {
    const original = methods[name];
    methods[name] = (...args) => {
      if (isReleased) return original.apply(res, args);
      if (!held) {
        held = [];
        Object.defineProperty(res, 'headersSent', { value: true, configurable: true });
        onStart((cookies) => release(cookies, args));
      }
      held.push(() => original.apply(res, args));
      if (name !== 'write') return res;
      owesDrain = true;
      return false;
    };
  }
}
