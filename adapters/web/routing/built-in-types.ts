export const WRONG = Symbol('wrong type');

/** Gives the value in its type, or `WRONG`. Only an async schema or predicate gives a promise. */
export type Convert = (value: unknown) => unknown;

export const matching =
  (pattern: RegExp): Convert =>
  (value) =>
    typeof value === 'string' && value.search(pattern) >= 0 ? value : WRONG;

const int: Convert = (value) => {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  return Number.isSafeInteger(number) ? (number as number) + 0 : WRONG;
};

function significantDigits(text: string): string {
  const digits = text.replace(/e.*/i, '').replace(/\D/g, '');
  return digits.slice(digits.search(/[^0]|$/), [...digits].findLastIndex((digit) => digit !== '0') + 1);
}

const num: Convert = (value) => {
  if (typeof value === 'number') return Number.isFinite(value) ? value : WRONG;
  if (
    typeof value !== 'string' ||
    value.length > 400 ||
    !/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value)
  )
    return WRONG;
  // Exact means that the number gives the same digits back.
  const number = Number(value);
  return Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(value)
    ? number
    : WRONG;
};

const bool: Convert = (value) => {
  const word = typeof value === 'object' ? '' : String(value).toLowerCase();
  return (
    ['1', 'true', 'on', 'yes'].includes(word) || (['0', 'false', 'off', 'no'].includes(word) ? false : WRONG)
  );
};

const isoDate: Convert = (value) =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) && new Date(value).toJSON()?.startsWith(value)
    ? value
    : WRONG;

export const BUILT_IN: Readonly<Record<string, Convert>> = {
  Int: int,
  PositiveInt: (value) => {
    const number = int(value);
    return number !== WRONG && (number as number) > 0 ? number : WRONG;
  },
  Num: num,
  LaxNum: (value) => num(typeof value === 'string' ? value.trim() : value),
  StrictNum: (value) => (typeof value === 'string' && /\.(?!\d)/.test(value) ? WRONG : num(value)),
  Any: (value) => value,
  Defined: (value) => value ?? WRONG,
  Value: (value) => (typeof value === 'object' ? WRONG : value),
  Str: (value) => (typeof value === 'string' ? value : WRONG),
  Bool: bool,
  Uuid: matching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i),
  IsoDate: isoDate,
  Slug: matching(/^(?!.*--)[a-z0-9]([a-z0-9-]*[a-z0-9])?$/),
};
