import { lazy } from '../support/lazy';

const cell = lazy(() => new Int32Array(new SharedArrayBuffer(4)));

/** Blocks this thread. For a destination that is not ready while the caller cannot be resumed later. */
export function pause(milliseconds: number): void {
  Atomics.wait(cell(), 0, 0, milliseconds);
}
