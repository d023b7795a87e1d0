// The application's types. Copies of the first release read and write the same table, in their own terms.
import { dataOf } from '../format/data';
import type { Checks } from '../support/check';
import { shared } from '../support/shared';
import { secretsOf } from '../value/secrets';
import type { Backend, BackendTraits, BackendType } from './backend';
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

const table = shared('types', () => new Map<string, Registered>());

export function registeredNames(): string[] {
  return [...table.keys()];
}

export function addRegistered(name: string, type: BackendType): void {
  table.set(name, {
    type,
    options: type.options,
    create(options, { dispatcher, drop, ...host }, where) {
      let traits: BackendTraits = {};
      const backend = type.factory(options, dispatcher, {
        ...host,
        where,
        declare: (declared) => void (traits = declared),
        // That release hands over entries that are redacted already, and counts only what is dropped.
        dataOf: (entry) => ({ ...dataOf(entry, undefined, secretsOf({})), msg: dispatcher.translate(entry) }),
        written: () => undefined,
        dropped: drop,
      });
      return {
        isForeign: true,
        isBusy: () => backend.flush !== undefined,
        start: () => traits.start?.(false),
        write: (entry, line) => backend.write(entry, line),
        flush: () => backend.flush?.(),
        close: () => backend.close?.(),
      } as Backend;
    },
  });
}

export function findRegistered(name: string): BackendType | undefined {
  const found = table.get(name);
  if (!found || found.type) return found?.type;
  return {
    factory: (options, dispatcher, host) =>
      found.create(options, { ...host, dispatcher, drop: host.dropped }, host.where),
  };
}
