import { isTakenAnywhere } from '../entry/gates';
import { type Location, type SkipTest, skipTests } from '../entry/locations';
import { checkMode, type ModeName } from '../entry/modes';
import { type Provider, providers } from '../entry/provided';
import { ALL, bitOf, checkReason, type ReasonName } from '../entry/reasons';
import { callable, refuse, text } from '../support/check';
import { platform } from '../support/platform';
import { type AddSerializer, addSerializer } from '../value/serializers';
import type { BackendFactory, TypeOptions } from './backend';
import type { Dispatcher, DispatcherOptions, Filter } from './dispatcher';
import { reportHeldBack } from './held-back';
import { hub, refresh } from './hub';
import type { Changes, OpenDispatcher } from './open-dispatcher';
import { closeNamed, configured, findDispatcher, flushAll, isPinned, reopening, swap } from './swap';
import { prepare, registerType } from './types';

/** When a configuration file is read again. A faulty one is announced, and the running dispatchers stay. */
export interface ConfigureOptions {
  /** Read it again when it has changed. Default `false`. */
  watch?: boolean;
  /** Read it again at this signal: SIGHUP, SIGUSR1, SIGUSR2 or SIGWINCH. Default: none. */
  reloadOn?: `SIG${string}`;
}

/** For each built-in type: its own options, its dispatcher, and whether an application may have a type of that name. */
type Types = Record<string, { options: object; dispatcher: Dispatcher; mayBeRegistered?: true }>;

/** A registered type may take any option, and may have its own meaning for these four. */
type RegisteredOptions = Omit<DispatcherOptions, 'level' | 'location' | 'mask' | 'fields'> &
  Record<string, unknown>;

/** The options of `open()` for a type. A registered type may take any. */
export type OpenOptions<Type extends string, BuiltIn extends Types> = {
  type: Type;
} & (Lowercase<Type> extends keyof BuiltIn
  ? | (DispatcherOptions & BuiltIn[Lowercase<Type>]['options'])
    | (BuiltIn[Lowercase<Type>] extends { mayBeRegistered: true } ? RegisteredOptions : never)
  : RegisteredOptions);

/** The application's dispatchers. Where a method takes names, none means all. */
export interface Dispatchers<BuiltIn extends Types> {
  /**
   * Opens a dispatcher, in place of any of that name. If that fails it throws, and the old one stays.
   *
   * @example
   * dispatchers.open('log', { type: 'file', to: 'app.log', format: 'json' });
   */
  open<Type extends string>(
    name: string,
    options: OpenOptions<Type, BuiltIn>,
  ): Lowercase<Type> extends keyof BuiltIn ? BuiltIn[Lowercase<Type>]['dispatcher'] : Dispatcher;
  /**
   * From now on `open()` returns an open dispatcher of that name as it is. `default` can still be replaced.
   *
   * @example
   * dispatchers.open('log', { type: 'file', to: 'app.log' });
   * dispatchers.doNotReopen(); // a library can no longer replace it
   */
  doNotReopen(): void;
  /**
   * The open dispatcher of that name.
   *
   * @example
   * const dropped = dispatchers.find('log')?.stats.dropped;
   */
  find<Found extends Dispatcher = Dispatcher>(name: string): Found | undefined;
  /**
   * The open dispatchers.
   *
   * @example
   * const names = dispatchers.list().map(({ name }) => name);
   */
  list(): Dispatcher[];
  /**
   * Undoes `disable()`.
   *
   * @example
   * dispatchers.enable('log');
   */
  enable(...names: string[]): void;
  /**
   * Keeps dispatchers open, but gives them nothing.
   *
   * @example
   * dispatchers.disable('default'); // nothing on the console
   */
  disable(...names: string[]): void;
  /**
   * Removes dispatchers at once, and settles when they have flushed and closed. Unknown names are passed over.
   *
   * @example
   * process.once('SIGTERM', () => dispatchers.close().then(() => process.exit(0)));
   */
  close(...names: string[]): Promise<void>;
  /**
   * Changes the mode. An explicit `accept` stays.
   *
   * @example
   * if (process.argv.includes('-v')) dispatchers.mode('VERBOSE');
   */
  mode(mode: ModeName, ...names: string[]): void;
  /**
   * Adds a filter, also for dispatchers that are opened later. Returns what removes it.
   *
   * @example
   * dispatchers.filter((entry) => (entry.taggedWith('noise') ? undefined : entry), 'log');
   */
  filter(filter: Filter, ...names: string[]): () => void;
  /**
   * Whether any dispatcher takes this reason, in any domain in use.
   *
   * @example
   * const isTracing = dispatchers.needs('TRACE');
   */
  needs(reason: ReasonName): boolean;
  /**
   * Settles when all reports so far have left the process. Never rejects.
   *
   * @example
   * async function handler() {
   *   report.notice('done');
   *   await dispatchers.flush();
   * }
   */
  flush(): Promise<void>;
  /**
   * Adds a type of dispatcher. It takes the place of a built-in `http` or `logger`; the other built-in names are refused.
   *
   * @example
   * const lines: string[] = [];
   * dispatchers.register('memory', () => ({ write: (_entry, line) => void lines.push(line) }));
   * dispatchers.open('recent', { type: 'memory' });
   */
  register<Options = Record<string, unknown>>(
    type: string,
    factory: BackendFactory<Options>,
    options?: TypeOptions<Options>,
  ): void;
  /**
   * Opens the dispatchers of `{ dispatchers: { name: { type, ... } } }`, given as an object or as a JSON or
   * YAML file, and closes those that only the previous configuration had. On an error it throws and changes
   * nothing. A `threshold` beside `dispatchers` sets a lowest level for all. Returns what stops the watching.
   *
   * @example
   * dispatchers.configure('logging.yaml', { watch: true });
   */
  configure(source: string | URL | object, options?: ConfigureOptions): () => void;
  /**
   * Asks `provide` for context whenever a report is made. All other context wins over it. Returns its undo.
   *
   * @example
   * dispatchers.addContext(() => ({ uptime: Math.round(process.uptime()) }));
   */
  addContext(provide: Provider): () => void;
  /**
   * Says how the objects of a class, or those that pass a test, are shown at any depth. Returns its undo.
   *
   * @example
   * dispatchers.addSerializer(URL, (url) => url.origin);
   */
  addSerializer: AddSerializer;
  /**
   * Leaves frames out of locations and stacks: by a test, or a pattern or part of the file's path. Returns its undo.
   *
   * @example
   * dispatchers.addSkipStack('/lib/log-helpers.js');
   */
  addSkipStack(test: ((frame: Location) => boolean) | RegExp | string): () => void;
}

function named(names: readonly string[], where: string): readonly OpenDispatcher[] {
  if (names.length === 0) return hub.dispatchers;
  const known = hub.dispatchers.map((dispatcher) => dispatcher.name).join(', ');
  return names.map((name) => findDispatcher(name) ?? refuse(where, name, `an open dispatcher (${known})`));
}

function change(names: readonly string[], where: string, changes: Changes): void {
  for (const dispatcher of named(names, where)) dispatcher.configure(changes);
  refresh();
}

function toSkipTest(test: unknown): SkipTest {
  if (typeof test === 'string') return (frame) => frame.file.includes(test);
  if (Object.prototype.toString.call(test) === '[object RegExp]')
    return (frame) => frame.file.search(test as RegExp) >= 0;
  return callable<SkipTest>()(test, 'dispatchers.addSkipStack');
}

export const registry: Dispatchers<Record<never, never>> = {
  open(name, options) {
    const make = prepare(text(name, 'dispatchers.open: the name'), options, `dispatcher "${name}"`);
    if (!isPinned(name)) swap([make]);
    return findDispatcher(name) as never;
  },
  doNotReopen() {
    reopening.isAllowed = false;
  },
  find: <Found>(name: string) => findDispatcher(name) as Found | undefined,
  list: () => [...hub.dispatchers],
  enable: (...names) => change(names, 'dispatchers.enable', { isDisabled: false }),
  disable: (...names) => change(names, 'dispatchers.disable', { isDisabled: true }),
  async close(...names) {
    reportHeldBack();
    if (names.length === 0) {
      configured.stopWatching?.();
      hub.threshold = ALL;
    }
    await closeNamed(names);
  },
  mode: (mode, ...names) => change(names, 'dispatchers.mode', { mode: checkMode(mode, 'dispatchers.mode') }),
  filter(filter, ...names) {
    const rule = { filter: callable<Filter>()(filter, 'dispatchers.filter'), names };
    hub.filters.add(rule);
    refresh();
    return () => {
      hub.filters.delete(rule);
      refresh();
    };
  },
  needs(reason) {
    return isTakenAnywhere(bitOf(checkReason(reason, 'dispatchers.needs')));
  },
  flush() {
    reportHeldBack();
    return flushAll();
  },
  register: (type, factory, options = {}) =>
    registerType(text(type, 'dispatchers.register'), factory as BackendFactory, options as TypeOptions),
  configure: (source, options = {}) => platform.configure(source, options),
  addContext(provide) {
    providers.add(callable<Provider>()(provide, 'dispatchers.addContext'));
    return () => void providers.delete(provide);
  },
  addSerializer,
  addSkipStack(test) {
    const skip = toSkipTest(test);
    skipTests.add(skip);
    return () => void skipTests.delete(skip);
  },
};
