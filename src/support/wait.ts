import { LIMITS } from './limits';
import { platform } from './platform';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Waits for `work`, and rejects if it takes longer than the library's patience. */
export async function inTime(work: PromiseLike<unknown>): Promise<void> {
  let cancel: (() => void) | undefined;
  const late = new Promise((_, reject) => {
    const giveUp = (): void => reject(new Error(`no answer in ${LIMITS.patience / 1000} s`));
    cancel = platform.after(LIMITS.patience, giveUp, true);
  });
  try {
    await Promise.race([work, late]);
  } finally {
    cancel?.();
  }
}
