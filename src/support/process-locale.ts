import { SOURCE } from './locale';
import { platform } from './platform';

let known = SOURCE;
/** Members change in place, where a variable would get a new number on the heap for each report. */
const at = { known: NaN, held: NaN };

/** Reading the environment is slow, so the reports of one millisecond share one look. NaN ends that. */
export function holdProcessLocale(milliseconds: number): void {
  at.held = milliseconds;
}

export function processLocale(): string {
  if (at.held !== at.known) {
    const { env } = platform;
    const locale = env('LC_ALL') || env('LC_MESSAGES') || env('LANG');
    // Scripts set LC_ALL=C to get text that they can parse, so GNU gettext lets it overrule LANGUAGE.
    known = locale === SOURCE || locale === 'POSIX' ? SOURCE : env('LANGUAGE') || locale || SOURCE;
    at.known = at.held;
  }
  return known;
}
