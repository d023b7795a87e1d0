import type { DriverType } from '../dispatch/driver';
import { type Check, flag, oneOf } from '../support/check';
import { isTerminal, StandardSink } from './io/standard';

/** The options of the `console` type. */
export interface ConsoleOptions {
  /** Default `stderr`. */
  to?: 'stderr' | 'stdout' | 'STDERR' | 'STDOUT' | NodeJS.WriteStream;
  /** Default: on a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
  color?: boolean;
}

const to: Check<1 | 2> = (value, where) => {
  const fd = (value as { fd?: unknown } | null)?.fd;
  if (fd === 1 || fd === 2) return fd;
  return oneOf(['stderr', 'stdout'])(value, where) === 'stdout' ? 1 : 2;
};

const OPTIONS = { to, color: flag };

export function wantsColor(fd: 1 | 2): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(fd);
}

export const consoleType: DriverType<typeof OPTIONS> = {
  options: OPTIONS,
  create({ to: fd = 2, color }, host) {
    const sink = new StandardSink(fd, host);
    return {
      color: color ?? wantsColor(fd),
      write: (_, line) => sink.write(line, 1),
      flush: () => sink.flush(),
      close: () => sink.close(),
    };
  },
};
