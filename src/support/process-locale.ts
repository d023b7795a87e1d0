import { lazy } from './lazy';
import { SOURCE } from './locale';
import { platform } from './platform';

let known = SOURCE;
/** Members change in place, where a variable would get a new number on the heap for each report. */
const at = { known: NaN, held: NaN };

/** Reading the environment is slow, so the reports of one millisecond share one look. NaN ends that. */
export function holdProcessLocale(milliseconds: number): void {
  at.held = milliseconds;
}

/** Windows sets no LANG, and Intl knows the user's locale there. Elsewhere a program without LANG is not translated. */
const systemLocale = lazy((): string => {
  const isWindows = (platform.process as { platform?: string } | undefined)?.platform === 'win32';
  return isWindows ? new Intl.DateTimeFormat().resolvedOptions().locale : SOURCE;
});

export function processLocale(): string {
  if (at.held !== at.known) {
    const { env } = platform;
    const locale = env('LC_ALL') || env('LC_MESSAGES') || env('LANG');
    // Scripts set LC_ALL=C to get text that they can parse, so GNU gettext lets it overrule LANGUAGE.
    known = locale === SOURCE || locale === 'POSIX' ? SOURCE : env('LANGUAGE') || locale || systemLocale();
    at.known = at.held;
  }
  return known;
}
