const MEBI = 1024 * 1024;

/** How much of one value is shown. */
export interface ValueLimits {
  readonly text: number;
  readonly depth: number;
  readonly breadth: number;
}

/** pino cuts nothing, so `reasonlog/pino` stops only at what would run away. */
export const PINO_LIMITS: ValueLimits = { text: 16 * MEBI, depth: 500, breadth: Infinity };

/** Every bound of the core. docs/limits.md says what happens past each. */
export const LIMITS = {
  /** Characters in a message's text, and in each of a report's values, context and cause. */
  text: 4 * MEBI,
  depth: 32,
  breadth: 10_000,
  /** Widths and precisions in a template. */
  width: 10_000,
  /** Placeholders in a template. */
  placeholders: 10_000,
  stackFrames: 50,
  tryEntries: 10_000,
  /** Entries in each cache. */
  cache: 2_000,
  /** Characters in all the keys of one cache. */
  cacheText: 128 * 1024,
  /** A longer string is not used as a cache key. */
  cacheKey: 2_000,
  /** Bytes that wait for one destination. */
  queue: 16 * MEBI,
  /** Writes of one back-end whose promise has not settled. */
  pendingWrites: 50_000,
  /** Files that a `to` function keeps open. */
  openFiles: 64,
  catalog: 32 * MEBI,
  configuration: MEBI,
  /** Milliseconds that `flush()`, `close()` and the exit wait for one back-end. */
  patience: 5_000,
} as const;
