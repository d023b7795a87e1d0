import { ROOT } from '../support/helpers';

/** For `run()` and `start()`: the program's five seconds of patience are over in half a second. */
export const FAST_CLOCK = { flags: ['--require', `${ROOT}/test/backends/fast-clock.cjs`] };

/** A `file` dispatcher that writes nothing but the text. */
export const PLAIN = { type: 'file', time: false, formatReason: 'IGNORE' } as const;

/** The code that opens such a dispatcher as `log`. */
export const openOn = (to: unknown, more = {}) =>
  `const log = dispatchers.open('default', ${JSON.stringify({ ...PLAIN, to, ...more })});`;

/** A configuration of log4js with one appender, which gets the bare text. */
export const through = (appender: object) => ({
  appenders: { out: { ...appender, layout: { type: 'messagePassThrough' } } },
  categories: { default: { appenders: ['out'], level: 'all' } },
});
export const toStdout = through({ type: 'stdout' });

/** The code that loads our copy of log4js. */
export const needLog4js = `require(${JSON.stringify(`${ROOT}/node_modules/log4js`)})`;
