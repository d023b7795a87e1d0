import { shared } from '../support/shared';

/** What reports the text that `capture()` holds back because its line has not ended. */
export const heldBack = shared('heldBack', () => new Set<() => void>());

/** To be called while the dispatchers can still write it: before they flush or close. */
export function reportHeldBack(): void {
  for (const release of heldBack) release();
}
