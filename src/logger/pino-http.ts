/**
 * With `customProps`, pino-http reads two members of pino by symbols that only pino has, to ask whether the
 * properties are bound already. These answers say no, and binding a key again does no harm here.
 */
const ANSWERS = new Map<string | undefined, unknown>([
  ['pino.stringify', (): string => 'unbound'],
  ['pino.chindings', ''],
]);

/** A prototype that adds those answers to `prototype`. Only loggers that need it pay for the proxy. */
export function answeringPinoHttp<T extends object>(prototype: T): T {
  return new Proxy(prototype, {
    get: (target, key, receiver): unknown =>
      (typeof key === 'symbol' ? ANSWERS.get(key.description) : undefined) ??
      Reflect.get(target, key, receiver),
  });
}
