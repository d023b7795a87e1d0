import type { BackendType } from '../dispatch/backend';
import { type Check, flag, oneOf } from '../support/check';
import { platform } from '../support/platform';
import { checkCharset, UTF8 } from './io/charset';
import { isTerminal, readerOf, StandardSink } from './io/standard';

/** The options of the `console` type. */
export interface ConsoleOptions {
  /** The stream to write to. Default `stderr`. */
  to?: 'stderr' | 'stdout' | 'STDERR' | 'STDOUT' | NodeJS.WriteStream;
  /** Whether text is coloured. Default: as `FORCE_COLOR` says, or else `NO_COLOR`, or else on a terminal. */
  color?: boolean;
  /** The encoding, such as `iso-8859-1`. `locale` takes it from `LC_ALL`, `LC_CTYPE` or `LANG`. Default `utf-8`. */
  charset?: string;
}

const to: Check<1 | 2> = (value, where) => {
  const fd = (value as { fd?: unknown } | null)?.fd;
  if (fd === 1 || fd === 2) return fd;
  return oneOf(['stderr', 'stdout'])(value, where) === 'stdout' ? 1 : 2;
};

const OPTIONS = { to, color: flag, charset: checkCharset };

export function wantsColor(fd: 1 | 2): boolean {
  const [FORCE_COLOR, NO_COLOR, TERM] = ['FORCE_COLOR', 'NO_COLOR', 'TERM'].map(platform.env);
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isTerminal(fd);
}

export const consoleType: BackendType<typeof OPTIONS> = {
  options: OPTIONS,
  factory({ to: fd = 2, color, charset = UTF8 }, _, host) {
    const sink = new StandardSink(fd, host);
    host.declare({
      confirms: true,
      reads: 'line',
      ...readerOf(fd),
      color: color ?? wantsColor(fd),
      exit: () => sink.exit(),
      writeBytes: charset === UTF8 ? (_, line) => sink.write(line, 1) : undefined,
    });
    return {
      write: (_, line) => sink.write(charset(line), 1),
      flush: () => sink.flush(),
      close: () => sink.close(),
    };
  },
};
