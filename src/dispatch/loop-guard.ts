// A back-end may make reports of its own, for instance through a database client that logs. Writing those could
// go on without end. But the async context cannot tell whose a report is: a socket or timer that a back-end was the
// first to use keeps that context for life, and runs the application's callbacks in it.
import { type AsyncState, currentState, ROOT, states } from '../entry/async-state';
import type { Entry } from '../entry/entry';
import { limitFrames } from '../entry/locations';
import { INTERCEPTOR } from '../support/older-copies';
import { isThenable } from '../support/wait';

/** How many writes may each be caused by the one before. */
const LONGEST_CHAIN = 5;
/** What follows a write after this time is not its echo. So a connection may be opened anew any number of times. */
const ECHO_MS = 60_000;
const MOST_TEMPLATES = 100;
/** By how many the reports from a back-end's sockets and timers may outnumber all others. */
const LARGEST_SURPLUS = 1_000;
/** The reports of one synchronous burst cannot have caused each other, so all but the first count for little. */
const BURST_WEIGHT = 0.1;
/** A loop does not pause for this long. */
const REST_MS = 5_000;

/** One call of a back-end. It stays in the async state of all that the call starts. */
interface Call {
  readonly guard: LoopGuard;
  readonly time: number;
  /** How many calls of this back-end have led to this one. */
  readonly depth: number;
  isRunning: boolean;
  isAwaited: boolean;
}

/** Whether the running code is called or awaited by a back-end's method whose promise we are waiting for. */
function isAwaitedByBackend(): boolean {
  const { stackTraceLimit } = Error;
  limitFrames(Infinity);
  const { stack } = new Error();
  limitFrames(stackTraceLimit);
  return String(stack).includes('awaitBackendCall');
}

/**
 * Ends the loop that no chain shows: a connection that reports each answer. All its reports have the context of the
 * one call that opened it, as the application's own have if it shares that connection. So only their number can tell:
 * in a loop they outnumber all other reports by ever more, and never rest.
 */
class Surplus {
  #count = 0;
  #lastWrite = 0;
  #lastReport = 0;
  #isInBurst = false;

  noteWrite(isFromOwnContext: boolean, now: number): void {
    this.#lastWrite = now;
    if (!isFromOwnContext) this.#count = Math.max(this.#count - 1, 0);
    else if (this.#isInBurst) this.#count += BURST_WEIGHT;
    else {
      this.#count++;
      this.#isInBurst = true;
      void Promise.resolve().then(() => (this.#isInBurst = false));
    }
  }

  /** Whether one more report from the back-end's context may be written. */
  admits(now: number): boolean {
    const hasRested = now - Math.max(this.#lastWrite, this.#lastReport) >= REST_MS;
    if (hasRested || now - this.#lastWrite >= ECHO_MS) this.#count = 0;
    this.#lastReport = now;
    return this.#count < LARGEST_SURPLUS;
  }
}

/** Runs one dispatcher's back-end, and tells which reports come from that. */
export class LoopGuard {
  /** When each template was last seen in a loop. */
  readonly #looping = new Map<string, number>();
  readonly #surplus = new Surplus();
  #depthOfLastWrite = 0;

  /** Runs `work` outside the caller's try blocks. */
  run(work: () => unknown, isWrite: boolean): unknown {
    const state = currentState();
    const time = Date.now();
    const cause = this.#callIn(state);
    // A flush is caused by the writes before it, whoever asks for it.
    let depth = isWrite ? 0 : this.#depthOfLastWrite;
    if (cause && time - cause.time < ECHO_MS) depth = cause.depth + 1;
    if (isWrite) {
      this.#depthOfLastWrite = depth;
      this.#surplus.noteWrite(cause !== undefined, time);
    }
    const call: Call = { guard: this, time, depth, isRunning: true, isAwaited: false };
    const muted = [...(state.muted ?? []).filter((other) => other !== cause), call];
    try {
      const result = states.run({ ...state, [INTERCEPTOR]: undefined, muted }, work);
      return isThenable(result) ? this.awaitBackendCall(result, call) : result;
    } finally {
      call.isRunning = false;
    }
  }

  /** Not private, since a minifier must keep the name: it is looked for in async stack traces. */
  async awaitBackendCall(result: PromiseLike<unknown>, call: Call): Promise<void> {
    call.isAwaited = true;
    try {
      await result;
    } finally {
      call.isAwaited = false;
    }
  }

  /**
   * `back-end`: a method of this back-end is on the stack, or of another that got a report from it. `loop`: the report
   * comes at the end of a chain of writes that caused each other, has the template of one that did, or is one too
   * many from the back-end's sockets and timers. Any other may be the application's.
   */
  sourceOf(entry: Entry): 'back-end' | 'loop' | 'application' {
    const state = currentState();
    const call = this.#callIn(state);
    if (!call) return 'application';
    const latest = state.muted?.at(-1) as Call;
    if (call.isRunning || latest.isRunning || (latest.isAwaited && isAwaitedByBackend())) return 'back-end';
    const now = Date.now();
    if (!this.#surplus.admits(now)) return 'loop';
    if (now - call.time >= ECHO_MS) return 'application';
    const template = `${entry.reason} ${entry.domain} ${entry.message.source.slice(0, 200)}`;
    const isKnown = now - (this.#looping.get(template) ?? -Infinity) < ECHO_MS;
    if (call.depth < LONGEST_CHAIN && !isKnown) return 'application';
    if (this.#looping.size >= MOST_TEMPLATES) this.#looping.clear();
    this.#looping.set(template, now);
    return 'loop';
  }

  #callIn(state: AsyncState): Call | undefined {
    return (state.muted as readonly Call[] | undefined)?.find((call) => call.guard === this);
  }
}

/** For work that never calls back into the application: `dispatcher` gets nothing that it reports, now or later. */
export function unheardBy<Result>(dispatcher: object, work: () => Result): Result {
  return states.run({ ...ROOT, muted: [dispatcher] }, work);
}
