// The application's types. Copies of the first release read and write the same table, in their own terms.
import type { Checks } from '../support/check';
import { shared } from '../support/shared';
import type { Backend, BackendType } from './backend';
import type { Dispatcher } from './dispatcher';

/** What the first release offers a back-end. Its own entries in the table read only `dispatcher`. */
interface FirstHost {
  readonly dispatcher: Dispatcher;
  readonly utc: boolean;
  readonly hasOwnFormat: boolean;
  fail(error: unknown): void;
  drop(count: number): void;
}

interface Registered {
  /** Absent when the first release registered it. */
  readonly type?: BackendType;
  /** This and `create` are how the first release opens it. */
  readonly options?: Checks;
  create(options: Record<string, unknown>, host: FirstHost, where: string): Backend;
}

export const registered = shared('types', () => new Map<string, Registered>());

export function findRegistered(name: string): BackendType | undefined {
  const found = registered.get(name);
  if (!found || found.type) return found?.type;
  return {
    factory: (options, dispatcher, host) =>
      found.create(options, { ...host, dispatcher, drop: host.dropped }, host.where),
  };
}
