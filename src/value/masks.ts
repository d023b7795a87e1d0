// Each pattern here takes linear time: an attempt either cannot fail, or stops where the next one starts.
import { type Check, flag, refuse } from '../support/check';
import { replaceEach } from '../support/escape';
import { CENSOR, withoutPasswords } from './credentials';
import { wordsAndPatterns } from './patterns';

/** Gives a text without one kind of secret. */
export type Mask = (text: string) => string;

const SCHEME = /(authorization\W{1,6})?\b(bearer|basic)([ \t]+|%20)([\w.~+/=%:|-]*[\w=/+-])/gi;
const TALK_OF_TOKENS = /^(?:tokens?|of|auth[a-z]*|scheme|header|realm=?|error=?)$/i;

function credentials(text: string): string {
  const withoutSchemes = replaceEach(withoutPasswords(text), SCHEME, (all, header, scheme, space, value) => {
    const isProse = TALK_OF_TOKENS.test(value) || (scheme !== 'Bearer' && /^[A-Z]?[a-z-]+$/.test(value));
    return isProse && !header ? all : `${header ?? ''}${scheme}${space}${CENSOR}`;
  });
  return replaceEach(withoutSchemes, /eyJ[\w.=-]*/g, (token) =>
    token.split('.', 3).length < 3 ? token : CENSOR + (/\..*\..+\.$/.test(token.slice(-200)) ? '.' : ''),
  );
}

function isCardNumber(digits: string): boolean {
  if (digits.length < 13) return false;
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = (digits.charCodeAt(digits.length - 1 - place) - 48) * (1 + (place % 2));
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

/** A number may stand among others, so each row of neighbouring groups is tried. */
function card(text: string): string {
  return replaceEach(text, /\d[\d -]{12,}/g, (run) => {
    const pieces = run.split(/([ -]+)/);
    for (let first = 0; first < pieces.length; first += 2) {
      if (!/^[2-6]/.test(pieces[first] as string)) continue;
      let digits = '';
      let end = -1;
      for (let last = first; pieces[last] && (digits += pieces[last]).length <= 19; last += 2) {
        if (isCardNumber(digits)) end = last;
      }
      if (end < 0) continue;
      pieces.fill('', first, end + 1)[first] = CENSOR;
      first = end;
    }
    return pieces.join('');
  });
}

const ADDRESS = /(?<![\w.%+\u00c0-\u1fff-])[\w.%+\u00c0-\u1fff-]+@([\w.\u00c0-\u1fff-]*[\w\u00c0-\u1fff])/g;

function email(text: string): string {
  if (!text.includes('@')) return text;
  // A package's name and version is no address.
  return replaceEach(text, ADDRESS, (all, host) =>
    /^\.[^\d_]{2}/.test(host.slice(host.lastIndexOf('.'))) ? CENSOR : all,
  );
}

function patternMask({ source, flags }: RegExp): Mask {
  const pattern = new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
  return (text) => replaceEach(text, pattern, (found) => found && CENSOR);
}

export const checkMask: Check<Mask[]> = (value, where) => {
  if (
    typeof value === 'boolean' ||
    (typeof value === 'string' && /^(true|false|yes|no|on|off)$/i.test(value))
  )
    return flag(value, where) ? [credentials] : [];
  const named = new Map<string, Mask>(Object.entries({ credentials, card, email }));
  const accepted = `true, or a list of regular expressions and the names ${[...named.keys()].join(', ')}`;
  return wordsAndPatterns(value, where, accepted).map((item) =>
    typeof item === 'string'
      ? (named.get(item.toLowerCase()) ?? refuse(where, item, accepted))
      : patternMask(item),
  );
};
