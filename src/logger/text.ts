// How arguments become a message's text.
import { isList } from '../support/check';
import { errorType } from '../value/errors';
import { toJson } from '../value/json';
import { Redaction } from '../value/redaction';
import { USUAL_SECRETS } from '../value/secrets';
import { show } from '../value/show';
import { isError, isObject, messageOf, NO_VALUES } from '../value/values';

const AUDIENCE = { locale: undefined, context: NO_VALUES, join: ',' };
const PLACEHOLDER = /%[sdifjoOc%]/g;

function asText(given: unknown, redaction: Redaction): string {
  const value = isObject(given) ? redaction.under('values', () => redaction.ifNeeded(given)) : given;
  if (!isError(value)) return show(value, AUDIENCE);
  return [errorType(value), messageOf(value)].filter(Boolean).join(': ');
}

function asNumber(value: unknown, round: (number: number) => number): string {
  if (typeof value === 'bigint') return String(value);
  try {
    return String(round(Number(value)));
  } catch {
    return 'NaN';
  }
}

function filled(letter: string, value: unknown, redaction: Redaction): string {
  if (letter === 's') return asText(value, redaction);
  if (letter === 'c') return ''; // a style for a browser's console
  if (letter === 'i') return asNumber(value, Math.floor);
  if (letter === 'd' || letter === 'f') return asNumber(value, Number);
  if (typeof value === 'string') return `'${value}'`;
  return typeof value === 'object' ? toJson(value, undefined, redaction.secrets) : asText(value, redaction);
}

/** How many of the arguments after it a format takes. */
export function placesIn(format: unknown): number {
  if (typeof format !== 'string' || !format.includes('%')) return 0;
  return format.match(PLACEHOLDER)?.filter((found) => found !== '%%').length ?? 0;
}

/** The first argument with the next ones in its placeholders, and then the rest with a space before each. */
export function joinWords(args: readonly unknown[], redaction = new Redaction(USUAL_SECRETS)): string {
  const [format] = args;
  let next = 0;
  const pieces: string[] = [];
  if (typeof format === 'string') {
    if (args.length === ++next) return format;
    pieces.push(
      format.replace(PLACEHOLDER, (found) => {
        if (found === '%%') return '%';
        return next < args.length ? filled(found.charAt(1), args[next++], redaction) : found;
      }),
    );
  }
  for (const value of args.slice(next))
    pieces.push(isList(value) ? toJson(value, undefined, redaction.secrets) : asText(value, redaction));
  return pieces.join(' ');
}
