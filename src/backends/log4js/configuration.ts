import type { Configuration } from 'log4js';
import { parseConfig, readConfigFile } from '../../node/config-file';
import { type Check, isRecord, refuse } from '../../support/check';
import { shared } from '../../support/shared';
import { messageOf } from '../../value/values';
import { forThisProcess } from './cluster';
import type { Copy } from './copy';

/** What no path looks like: several lines, or the start of a JSON or YAML object. */
const TEXT = /\n.*\S|^\s*(\{|\w+:\s)/;

export const checkConfig: Check<Configuration> = (value, where) => {
  const data =
    typeof value !== 'string' ? value : TEXT.test(value) ? parseConfig(value, where) : readConfigFile(value);
  return isRecord(data)
    ? (data as unknown as Configuration)
    : refuse(where, data, 'an object, its JSON or YAML text, or the path of a file');
};

interface Current {
  /** The dispatcher's configuration that was applied last. */
  own?: OwnConfiguration;
  /** Settles when the appenders of all earlier configurations have shut down. */
  drained?: Promise<unknown>;
}

const states = shared('log4js-configurations', () => new WeakMap<object, Current>());

function currentOf({ api }: Copy): Current {
  if (!states.has(api.getLogger)) states.set(api.getLogger, {});
  return states.get(api.getLogger) as Current;
}

/** log4js's only way to make its appenders finish. It silences the whole process until it is configured again. */
export function shutDown(copy: Copy): Promise<void> {
  const current = currentOf(copy);
  const ended = new Promise<unknown>((resolve) => copy.api.shutdown(resolve));
  const errors = Promise.all([ended, current.drained]);
  current.drained = errors.then(() => undefined);
  return errors.then(([error]) => (error ? Promise.reject(error) : undefined));
}

/** A dispatcher's `config`. A copy of log4js has one configuration at a time, for the whole process. */
export class OwnConfiguration {
  readonly #copy: Copy;
  readonly #config: Configuration;
  #id: object | undefined;
  /** The one that it has replaced, for as long as its dispatcher may yet be refused. */
  #earlier: OwnConfiguration | undefined;

  constructor(copy: Copy, config: Configuration) {
    this.#copy = copy;
    this.#config = config;
  }

  /** The application may have configured log4js anew since. */
  get isInForce(): boolean {
    return currentOf(this.#copy).own === this && this.#copy.configurationId === this.#id;
  }

  install(where: string, fail: (error: unknown) => void): void {
    const { own } = currentOf(this.#copy);
    this.#earlier = own?.isInForce ? own : undefined;
    // log4js would do this too, but wait for nothing.
    shutDown(this.#copy).catch(fail);
    try {
      this.apply();
    } catch (error) {
      this.#earlier?.apply();
      // eslint-disable-next-line preserve-caught-error -- it quotes the whole configuration, passwords included
      throw new TypeError(`${where}.config: ${messageOf(error).replace(/\([^]*\) - /, '')}`);
    }
  }

  commit(): void {
    this.#earlier = undefined;
  }

  apply(): void {
    this.#copy.api.configure(forThisProcess(this.#config));
    this.#id = this.#copy.configurationId;
    currentOf(this.#copy).own = this;
  }

  close(): void | Promise<void> {
    if (!this.isInForce) return;
    currentOf(this.#copy).own = undefined;
    const ended = shutDown(this.#copy);
    this.#earlier?.apply();
    return ended;
  }
}
