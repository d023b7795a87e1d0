// The two internal members of a pino logger that pino-http reads.
import { decoded, stringify } from './output';
import { STATE, type State } from './state';

/** The bindings as they stand in a line. A logger without a destination has no such text, and binding a key again does it no harm. */
export function bindingsText(logger: { readonly [STATE]: State }): string {
  return decoded(logger[STATE].bound);
}

export const toJsonText = (value: unknown): string => stringify(value, undefined);

/**
 * With `customProps`, pino-http asks whether those are bound already. It reads two members by symbols that only pino
 * has, which this prototype knows by their descriptions. Only loggers that need it pay for the proxy.
 */
export function answeringPinoHttp<T extends object>(prototype: T): T {
  return new Proxy(prototype, {
    get(target, key, receiver: { readonly [STATE]: State }): unknown {
      const description = typeof key === 'symbol' ? key.description : undefined;
      if (description === 'pino.stringify') return toJsonText;
      return description === 'pino.chindings' ? bindingsText(receiver) : Reflect.get(target, key, receiver);
    },
  });
}
