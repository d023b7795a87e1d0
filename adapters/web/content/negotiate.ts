import type Negotiator from 'negotiator';
import { remembering } from '../own';

export function negotiator(headers: Record<string, string>): Negotiator {
  return new (require('negotiator') as typeof Negotiator)({ headers });
}

/** Whether the client asks for a page by name and wants it most. A bare wildcard, as from curl, does not. */
export const wantsHtml = remembering((accept) => {
  const wish = negotiator({ accept }).mediaType([
    'application/json',
    'application/problem+json',
    'text/html',
  ]);
  return wish === 'text/html' && /text\/html/i.test(accept);
});

/** Gives the best of `locales` for an Accept-Language header, and else the first. */
export function localeChooser(locales: readonly string[]): (header: string) => string {
  const tags = locales.map((locale) => locale.replace(/[.@].*/, '').replaceAll('_', '-'));
  const first = locales[0] as string;
  if (locales.length === 1) return () => first;
  return remembering(
    (header) =>
      locales[tags.indexOf(negotiator({ 'accept-language': header }).language(tags) ?? '')] ?? first,
  );
}
