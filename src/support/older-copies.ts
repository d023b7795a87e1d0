// Installed copies of the package share their state (see shared.ts), and one of them may be 0.1.0 or 0.2.0.
// All that exists only for their sake is here, so that the rest of the source can use today's names and shapes.
import type { Backend, BackendHost, BackendTraits, BackendType } from '../dispatch/backend';
import type { Dispatcher } from '../dispatch/dispatcher';
import type { ScopeId } from '../entry/entry';
import type { TextSource } from '../message/ambient';
import type { Domain } from '../report/domain';
import type { Renderable, Values } from '../value/values';
import type { Walkable } from '../value/redaction';
import type { Context } from '../value/context';
import type { Checks } from './check';
import { shared } from './shared';

/** The key of an async state's innermost try block or listener, as 0.1.0 and 0.2.0 spell it. */
export const INTERCEPTOR = 'station';

/** The key of what a logger's own level adds to a gate, as 0.2.0 spells it. */
export const LOGGER_LEVEL = 'asked';

/** Members of shared objects that 0.1.0 and 0.2.0 know by another name. */
const OLDER_NAMES: Readonly<Record<string, string>> = { dispatchers: 'outlets', intercepted: 'stations' };

/** The shared object `name`, with those of `members` added that it lacks. A renamed member has both its names. */
export function sharedMembers<Members extends object>(name: string, members: Members): Members {
  const state = shared<Record<string, unknown>>(name, () => ({}));
  for (const [key, value] of Object.entries(members)) {
    const stored = OLDER_NAMES[key] ?? key;
    if (!(stored in state)) state[stored] = value;
    if (key in state) continue;
    Object.defineProperty(state, key, { get: () => state[stored], set: (to) => (state[stored] = to) });
  }
  return state as Members;
}

/** For a message that 0.1.0 may have made, which lacks `withValues`. */
export function maybeOlder<T extends object>(object: T): Partial<T> {
  return object;
}

// Scopes, and errors that leave one

/** Where 0.2.0 notes the last scope that an error left. Its scopes do not know their own context. */
const olderEscapes = shared('escaped', () => new WeakMap<object, { scope: ScopeId; context: Context }>());

/** Tells 0.2.0 that `thrown` has left this scope. */
export function shareEscape(thrown: object, scope: ScopeId): void {
  if (scope.context) olderEscapes.set(thrown, { scope, context: scope.context });
}

/** The scope of 0.2.0 that `thrown` has left, if any, with its context added. */
export function olderEscapeOf(thrown: object): { scope: ScopeId } | undefined {
  const place = olderEscapes.get(thrown);
  if (!place || place.scope.assign) return undefined;
  return { scope: Object.assign(place.scope, { context: place.context }) };
}

export const ASSIGN_IN_OLDER_SCOPE =
  'report.assign() has no effect in a scope that reasonlog 0.1.0 or 0.2.0 opened';

// Types of dispatcher that an application registers

/** What 0.1.0 offers a back-end. */
interface OlderHost {
  readonly dispatcher: Dispatcher;
  readonly utc: boolean;
  readonly hasOwnFormat: boolean;
  fail(error: unknown): void;
  drop(count: number): void;
}

/** A row of the shared table of registered types. 0.1.0 writes no `type`, and reads only the other two. */
export interface TypeRow {
  readonly type?: BackendType;
  readonly options?: Checks;
  create(options: Record<string, unknown>, host: OlderHost, where: string): Backend;
}

/** A row that 0.1.0 can open too. Its entries are redacted already, and `dataOf` turns one into JSON data. */
export function toTypeRow(type: BackendType, dataOf: BackendHost['dataOf']): TypeRow {
  return {
    type,
    options: type.options,
    create(options, { dispatcher, drop, ...host }, where) {
      let traits: BackendTraits = {};
      const backend = type.factory(options, dispatcher, {
        ...host,
        where,
        declare: (declared) => void (traits = declared),
        dataOf: (entry) => ({ ...dataOf(entry), msg: dispatcher.translate(entry) }),
        // 0.1.0 counts only what is dropped.
        written: () => undefined,
        dropped: drop,
      });
      return {
        isForeign: true,
        isBusy: () => backend.flush !== undefined,
        start: () => {
          traits.start?.(false);
          traits.commit?.(false);
        },
        write: (entry, line) => backend.write(entry, line),
        flush: () => backend.flush?.(),
        close: () => backend.close?.(),
      } as Backend;
    },
  };
}

/** The type in a row, whichever version wrote it. */
export function fromTypeRow(row: TypeRow): BackendType {
  return (
    row.type ?? {
      factory: (options, dispatcher, host) =>
        row.create(options, { ...host, dispatcher, drop: host.dropped }, host.where),
    }
  );
}

// Text domains

/** The first domain of each name, whichever copy made it. 0.1.0 takes these for its own. */
const firstDomains = shared('domains', () => new Map<string, Domain>());

/** Offers a domain to 0.1.0, which would otherwise make a second source of texts under that name. */
export function shareDomain(domain: Domain): void {
  if (!firstDomains.has(domain.name)) firstDomains.set(domain.name, domain);
}

type JoinedSource = TextSource & { open?: unknown; configureOlder?: Domain['configure'] };

/**
 * A domain that 0.1.0 made keeps its configuration to itself. This lets the copy that last named catalogs or a
 * translator do the look-ups for both. `readAnew` reads those that this copy named.
 */
export function joinOlderDomain(name: string, source: JoinedSource, readAnew: () => void): void {
  const older = firstDomains.get(name);
  // Only a source of 0.1.0 has `find` from a class.
  if (!older || Object.hasOwn(source, 'find') || source.configureOlder) return;
  const { find } = source;
  const configure = (source.configureOlder = older.configure);
  older.configure = (options): Domain => {
    configure(options);
    if (options.lexicon || options.translator) Object.assign(source, { find, open: undefined });
    if (source.open) readAnew();
    return older;
  };
}

/** Has 0.1.0 read the catalogs of a domain anew, if it named them last. Returns whether that is so. */
export function readAnewInOlderDomain(source: JoinedSource): boolean {
  if (source.open || !source.configureOlder) return false;
  source.configureOlder({});
  return true;
}

// Messages

/** The inside of a Message of 0.1.0 or 0.2.0. */
interface OlderMessage extends Renderable {
  readonly values: Values;
  readonly extras: { readonly parts?: readonly Renderable[] };
  resolve(name: string): unknown;
  copy(values: Values, extras: object): Renderable;
}

/** Whether a Message has the methods that the walk calls, which one of 0.1.0 or 0.2.0 lacks. */
export function isWalkable(message: Renderable): message is Walkable {
  return 'logText' in message;
}

/** A Message of 0.1.0 or 0.2.0 cannot copy itself for the walk. One of 0.2.0 keeps `secrets` out of its own text. */
export function copyOlderMessage(
  given: Renderable,
  copyValues: (values: Values, message: OlderMessage) => Values,
  secrets: object,
): Renderable {
  const message = given as OlderMessage;
  const parts = message.extras.parts?.map((part) => copyOlderMessage(part, copyValues, secrets));
  return message.copy(copyValues(message.values, message), { parts, secrets });
}

/** The text of such a Message with other values, and without its parts. One in MessageFormat 2 has to format itself. */
export function olderMessageText(message: object, values: Values, locale: string | undefined): string {
  return (message as OlderMessage).copy(values, { parts: undefined, members: undefined }).render(locale);
}

/** A Redaction of 0.2.0 copies a message only if its own `count` says that something was hidden. */
export function forOlderRedaction<Walk extends object>(make: (walk: Walk) => string): (walk: Walk) => string {
  return (walk) => {
    if ('count' in walk) (walk.count as number)++;
    return make(walk);
  };
}
