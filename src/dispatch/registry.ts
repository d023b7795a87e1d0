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
  /** When it has changed. */
  watch?: boolean;
  /** At this signal. */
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
  /** Opens a dispatcher, in place of any of that name. If that fails it throws, and the old one stays. */
  open<Type extends string>(
    name: string,
    options: OpenOptions<Type, BuiltIn>,
  ): Lowercase<Type> extends keyof BuiltIn ? BuiltIn[Lowercase<Type>]['dispatcher'] : Dispatcher;
  /** From now on `open()` returns an open dispatcher of that name as it is. `default` can still be replaced. */
  doNotReopen(): void;
  /** The open dispatcher of that name. */
  find<Found extends Dispatcher = Dispatcher>(name: string): Found | undefined;
  /** The open dispatchers. */
  list(): Dispatcher[];
  /** Undoes `disable()`. */
  enable(...names: string[]): void;
  /** Keeps dispatchers open, but gives them nothing. */
  disable(...names: string[]): void;
  /** Removes dispatchers at once, and settles when they have flushed and closed. Unknown names are passed over. */
  close(...names: string[]): Promise<void>;
  /** Changes the mode. An explicit `accept` stays. */
  mode(mode: ModeName, ...names: string[]): void;
  /** Adds a filter, also for dispatchers that are opened later. Returns what removes it. */
  filter(filter: Filter, ...names: string[]): () => void;
  /** Whether any dispatcher takes this reason, in any domain in use. */
  needs(reason: ReasonName): boolean;
  /** Settles when all reports so far have left the process. Never rejects. */
  flush(): Promise<void>;
  /** Adds a type of dispatcher. */
  register<Options = Record<string, unknown>>(
    type: string,
    factory: BackendFactory<Options>,
    options?: TypeOptions<Options>,
  ): void;
  /**
   * Opens the dispatchers of `{ dispatchers: { name: { type, ... } } }`, given as an object or as a JSON or
   * YAML file, and closes those that only the previous configuration had. On an error it throws and changes
   * nothing. Returns what stops the watching.
   */
  configure(source: string | URL | object, options?: ConfigureOptions): () => void;
  /** Asks `provide` for context whenever a report is made. All other context wins over it. Returns its undo. */
  addContext(provide: Provider): () => void;
  /** Says how the objects of a class, or those that pass a test, are shown at any depth. Returns its undo. */
  addSerializer: AddSerializer;
  /** Leaves frames out of locations and stacks: by a test, or a pattern or part of the file's path. Returns its undo. */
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
