import { SOURCE } from './locale';
import { platform } from './platform';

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
    const locale = env('LC_ALL') || env('LC_MESSAGES') || env('LANG');
    // Scripts set LC_ALL=C to get text that they can parse, so GNU gettext lets it overrule LANGUAGE.
    known = locale === SOURCE || locale === 'POSIX' ? SOURCE : env('LANGUAGE') || locale || SOURCE;
    knownAt = heldAt;
  }
  return known;
}
