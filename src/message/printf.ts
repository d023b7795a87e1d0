import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import { columns, fit } from './columns';

// sprintf-js keeps every format it has seen, so it is given only a precision and a conversion: a few
// hundred formats at most. Widths are ours anyway, since it counts UTF-16 units.
const sprintf = lazy((): typeof import('sprintf-js').sprintf => require('sprintf-js').sprintf);

export const PRINTF = /^%([-+ 0#,_]*)(\d*)(?:\.(\d+))?([,_]?)([bcdeEfFgGiosSuxX])/;
const RADIX: Readonly<Record<string, [radix: number, prefix: string]>> = {
  b: [2, '0b'],
  o: [8, '0'],
  x: [16, '0x'],
  X: [16, '0x'],
};
const MAX_DECIMALS = 100;

function toNumeric(value: unknown): number | bigint | undefined {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string' && /^\s*-?\d{16,400}\s*$/.test(value)) return BigInt(value);
  const isNumeric = typeof value === 'number' || (typeof value === 'string' && value.trim() !== '');
  const number = isNumeric || typeof value === 'boolean' ? Number(value) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

function fixed(size: number | bigint, decimals: number): string {
  if (typeof size === 'number' && size < 1e21) return sprintf()(`%.${decimals}f`, size);
  return `${BigInt(size)}${decimals > 0 ? '.' : ''}${'0'.repeat(decimals)}`;
}

function exponential(size: number, decimals: number): string {
  return sprintf()(`%.${decimals}e`, size).replace(/e([-+])(\d)$/, 'e$10$2');
}

function general(size: number, significant: number): string {
  const scientific = exponential(size, significant - 1);
  const power = Number(scientific.slice(scientific.indexOf('e') + 1));
  const isPlain = power >= -4 && power < significant;
  const digits = isPlain ? fixed(size, Math.min(significant - 1 - power, MAX_DECIMALS)) : scientific;
  return digits.includes('.') ? digits.replace(/\.?0*(e.*)?$/, '$1') : digits;
}

/** The digits of a number's magnitude, as C's printf has them. */
function digitsOf(size: number | bigint, conversion: string, precision: number | undefined): string {
  const decimals = Math.min(precision ?? 6, MAX_DECIMALS);
  switch (conversion.toLowerCase()) {
    case 'f':
      return fixed(size, decimals);
    case 'e':
      return exponential(Number(size), decimals);
    case 'g':
      return general(Number(size), decimals || 1);
    default: {
      const whole = typeof size === 'bigint' ? size : BigInt(Math.trunc(size));
      return whole.toString(RADIX[conversion]?.[0] ?? 10).padStart(precision ?? 0, '0');
    }
  }
}

function grouped(digits: string, separator: string): string {
  return digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator));
}

/** Compiles one match of `PRINTF`. A value that is no number is padded as the text it is. */
export function printf(match: RegExpExecArray): (value: unknown, show: () => string) => string {
  const flags = `${match[1]}${match[4]}`;
  const width = Math.min(Number(match[2]), LIMITS.width);
  const precision = match[3] === undefined ? undefined : Math.min(Number(match[3]), LIMITS.width);
  const conversion = match[5] as string;
  const separator = /[,_]/.exec(flags)?.[0];

  function pad(text: string): string {
    if (width === 0 || (conversion !== 'S' && text.length > 2 * width)) return text;
    const fill = ' '.repeat(Math.max(0, width - (conversion === 'S' ? columns(text) : [...text].length)));
    return flags.includes('-') ? text + fill : fill + text;
  }

  function shorten(text: string): string {
    if (precision === undefined) return text;
    if (conversion === 'S') return fit(text, precision);
    return [...text.slice(0, 2 * precision)].slice(0, precision).join('');
  }

  return (value, show) => {
    if (conversion === 's' || conversion === 'S') return pad(shorten(show()));
    const number = toNumeric(value);
    if (number === undefined) return pad(show());
    if (conversion === 'c') {
      return pad(
        number >= 0 && number <= 0x10ffff ? String.fromCodePoint(Math.trunc(Number(number))) : show(),
      );
    }
    let digits = digitsOf(number < 0 ? -number : number, conversion, precision);
    const isNegative = number < 0 && (/[efg]/i.test(conversion) || number <= -1);
    let lead = isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
    if (flags.includes('#')) lead += RADIX[conversion]?.[1] ?? '';
    if (separator && !RADIX[conversion]) digits = grouped(digits, separator);
    if (flags.includes('0') && !flags.includes('-')) digits = digits.padStart(width - lead.length, '0');
    return pad(/[XEG]/.test(conversion) ? (lead + digits).toUpperCase() : lead + digits);
  };
}
