import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { announce } from '../dispatch/announce';
import { hub, refresh } from '../dispatch/hub';
import type { OpenDispatcher } from '../dispatch/open-dispatcher';
import type { ConfigureOptions } from '../dispatch/registry';
import { checkLevel } from '../dispatch/settings';
import { configured, findDispatcher, isPinned, swap } from '../dispatch/swap';
import { prepare } from '../dispatch/types';
import { ALL, type ReasonSet } from '../entry/reasons';
import {
  type Check,
  checkOptions,
  flag,
  fold,
  looseKeys,
  record,
  refuse,
  signal,
  text,
} from '../support/check';
import { FileError } from '../support/file-error';
import { messageOf } from '../value/values';
import { clearInterval, setInterval } from './timers';
import { isUrlObject } from './url';
import { expand, isPlain, readConfigFile } from './config-file';

const POLL_MS = 250;

/** Forgives what people do in a file: stray spaces, another spelling of a key, a key left empty. */
function loosen(value: unknown): unknown {
  if (typeof value === 'string') return value.trim();
  if (Array.isArray(value)) return value.map(loosen);
  if (!isPlain(value)) return value ?? undefined;
  const pairs = Object.entries(value).map(([key, item]) => {
    if (fold(key) === 'to' && typeof item === 'string' && /^\s*\d+\s*$/.test(item))
      return [key, Number(item)];
    // log4js's own configuration is not ours to tidy.
    return [key.trim(), fold(key) === 'config' && isPlain(item) ? item : loosen(item)];
  });
  const loose = Object.fromEntries(pairs) as object;
  looseKeys.add(loose);
  return loose;
}

const checkThreshold: Check<ReasonSet | undefined> = (value, where) =>
  value === false ? 0 : checkLevel(loosen(expand(value, where)), where);

const TOP_OPTIONS = { dispatchers: record, threshold: checkThreshold, $schema: text };

function apply(data: unknown, isReload: boolean): void {
  const top = checkOptions(loosen(data), TOP_OPTIONS, 'the configuration');
  const named = record(top.dispatchers ?? ('threshold' in top ? {} : undefined), 'dispatchers');
  const all = Object.entries(named).map(([name, given]) => {
    const where = `dispatchers.${name}`;
    const options = loosen(expand(given, where));
    const isOff = options === false || (typeof options === 'string' && /^(false|off)$/i.test(options));
    return { name, options, make: isOff ? undefined : prepare(name, options, where) };
  });
  const wanted = all.filter(({ make }) => make);
  // One whose options are as they were keeps running, with its connection and its file's content.
  const changed = wanted.filter(({ name, options }) => {
    const open = findDispatcher(name);
    return (
      !open ||
      (configured.dispatchers.has(open)
        ? !isDeepStrictEqual(configured.dispatchers.get(open), options)
        : !isPinned(name))
    );
  });
  const isNamed = (list: typeof all, dispatcher: OpenDispatcher): boolean =>
    list.some(({ name }) => name === dispatcher.name);
  const leaving = hub.dispatchers.filter(
    (dispatcher) =>
      !isNamed(wanted, dispatcher) && (configured.dispatchers.has(dispatcher) || isNamed(all, dispatcher)),
  );
  swap(
    changed.flatMap(({ make }) => make ?? []),
    leaving,
    isReload,
  );
  hub.threshold = top.threshold ?? ALL;
  refresh();
  const ours = wanted.filter(
    (one) => changed.includes(one) || configured.dispatchers.has(findDispatcher(one.name) as OpenDispatcher),
  );
  configured.dispatchers = new Map(
    ours.map(({ name, options }) => [findDispatcher(name) as OpenDispatcher, options]),
  );
}

function applyFile(file: string, isReload: boolean): void {
  try {
    apply(readConfigFile(file), isReload);
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(file, undefined, messageOf(error));
  }
}

function versionOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = fs.statSync(file);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return 'missing';
  }
}

/** Polls, because that follows editors and orchestrators that replace the file or a link to it. */
function poll(file: string, loaded: string, reload: () => void): NodeJS.Timeout {
  let seen = loaded;
  return setInterval(() => {
    const now = versionOf(file);
    // A version that has stood for one round is no longer being written.
    if (now === seen && now !== loaded) {
      loaded = now;
      reload();
    }
    seen = now;
  }, POLL_MS).unref();
}

export function configure(source: string | URL | object, options: ConfigureOptions): () => void {
  const { watch, reloadOn } = checkOptions(
    options,
    { watch: flag, reloadOn: signal },
    'dispatchers.configure',
  );
  const isReload = hub.dispatchers.some((dispatcher) => configured.dispatchers.has(dispatcher));
  if (typeof source !== 'string' && !isUrlObject(source)) {
    if (watch || reloadOn) refuse('dispatchers.configure', source, 'the path of a file to watch or reload');
    apply(source, isReload);
    configured.stopWatching?.();
    return () => undefined;
  }
  const file = isUrlObject(source) ? fileURLToPath(source.href) : path.resolve(source);
  const version = versionOf(file);
  applyFile(file, isReload);
  configured.stopWatching?.();

  const reload = (): void => {
    try {
      applyFile(file, true);
    } catch (error) {
      announce('ALERT', `the configuration stays as it was; ${messageOf(error)}`);
    }
  };
  const timer = watch ? poll(file, version, reload) : undefined;
  if (reloadOn) process.on(reloadOn, reload);
  return (configured.stopWatching = (): void => {
    clearInterval(timer);
    if (reloadOn) process.off(reloadOn, reload);
  });
}
