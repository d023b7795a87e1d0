import { platform } from '../support/platform';
import { SOURCE } from './locale';

let known = SOURCE;
let knownAt = NaN;
let heldAt = NaN;

/** Reading the environment is slow, so the reports of one millisecond share one look. NaN ends that. */
export function holdProcessLocale(milliseconds: number): void {
  heldAt = milliseconds;
}

export function processLocale(): string {
  if (heldAt !== knownAt) {
    const { env } = platform;
    known = env('LANGUAGE') || env('LC_ALL') || env('LC_MESSAGES') || env('LANG') || SOURCE;
    knownAt = heldAt;
  }
  return known;
}
