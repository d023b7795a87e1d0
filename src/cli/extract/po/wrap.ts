// Breaks a string's lines where GNU gettext does, so that neither tool rewrites the other's files.
import { cached } from '../../../support/cache';
import { type BreakClass, breakClassOf, CHARACTERS } from './break-classes';

const classes = (names: string): ReadonlySet<string> => new Set(names.split(' '));

const NEVER_FIRST = classes('WJ CL CP EX IS SY');
const STICKS_TO_LEFT = classes('BA HY IN NS QU GL');
const STICKS_TO_RIGHT = classes('WJ GL BB QU');
const IN_WORD = classes('OP NU PO PR AL HL');
/** What else may not be parted from each class, unless a space stands between. */
const FOLLOWERS: Partial<Record<BreakClass, ReadonlySet<string>>> = {
  AL: IN_WORD,
  HL: IN_WORD,
  NU: IN_WORD,
  HY: classes('NU'),
  IS: classes('NU'),
  SY: classes('NU HL'),
  CL: classes('PO PR'),
  CP: classes('NU PO PR AL HL'),
  PO: classes('OP OPW NU AL HL'),
  PR: classes('OP OPW NU AL HL ID'),
  ID: classes('PO'),
};
/** What may not be parted from each class even by a space. */
const ACROSS_SPACES: typeof FOLLOWERS = { QU: classes('OP OPW'), CL: classes('NS'), B2: classes('B2') };

function mayPart(left: BreakClass, right: BreakClass, hasSpace: boolean): boolean {
  if (NEVER_FIRST.has(right) || left.startsWith('OP')) return false;
  if (ACROSS_SPACES[left]?.has(right)) return false;
  if (hasSpace || (right === 'GL' && (left === 'BA' || left === 'HY'))) return true;
  return !(STICKS_TO_LEFT.has(right) || STICKS_TO_RIGHT.has(left) || FOLLOWERS[left]?.has(right));
}

/** For each character, whether a line may start with it. */
function opportunities(kinds: readonly BreakClass[]): boolean[] {
  let left: BreakClass = 'BK';
  let flagHalves = 0;
  return kinds.map((kind, index) => {
    const before = kinds[index - 1];
    const hasSpace = before === 'SP';
    const isMark = kind === 'CM' || kind === 'ZWJ';
    flagHalves = before === 'RI' ? flagHalves + 1 : 0;
    if (kind === 'SP' || (isMark && !hasSpace && left !== 'BK' && left !== 'ZW')) return false;
    const last = left;
    left = isMark ? 'AL' : kind;
    if (kind === 'BK' || kind === 'ZW' || last === 'BK' || before === 'ZWJ') return false;
    if (last === 'ZW' || isMark) return true;
    if (kind === 'RI' && flagHalves % 2 === 1) return false;
    if (kinds[index - 2] === 'HL' && (before === 'HY' || before === 'BA')) return false;
    return mayPart(last, kind, hasSpace);
  });
}

// The columns that gettext counts, which are not always those that a terminal draws.
const NO_WIDTH = /(?![\u0cbf\u0cc6])[\p{Mn}\p{Me}\p{Cf}\p{Cc}\u1160-\u11ff]/u;
const EAST_ASIAN =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\u4dbf\u4e00-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{1f200}-\u{1f2ff}\u{20000}-\u{3ffff}]/u;
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

const widthOf = cached((character): number => {
  if (NO_WIDTH.test(character)) return 0;
  return EAST_ASIAN.test(character) || EMOJI.test(character) ? 2 : 1;
}, CHARACTERS);

/** Before the East Asian scripts, no character takes more than one column. */
const MAY_BE_WIDE = /[\u1100-\uffff]/;

/** Whether a text is so short that it need not be measured. Most are. */
export function surelyFits(text: string, width: number): boolean {
  return text.length * (MAY_BE_WIDE.test(text) ? 2 : 1) <= width;
}

/** Parts escaped text into lines of `width` columns, of which the first has `taken` fewer. */
export function wrap(escaped: string, width: number, taken: number): string[] {
  const characters = [...escaped];
  const kinds = characters.map(breakClassOf);
  const starts = opportunities(kinds);
  for (let index = characters.indexOf('\\'); index >= 0; index = characters.indexOf('\\', index + 2)) {
    starts[index + 1] = false;
    if (characters[index + 1] === 'n') starts[index] = false;
  }

  const cuts = [0];
  let column = taken;
  let word = { start: 0, width: 0 };
  for (let index = 0; index <= characters.length; index++) {
    // gettext counts anew after a Unicode line separator, though it writes no new line.
    const isSeparator = kinds[index] === 'BK';
    if (starts[index] || isSeparator || index === characters.length) {
      if (word.start > 0 && column + word.width > width) {
        cuts.push(word.start);
        column = 0;
      }
      column = isSeparator ? 0 : column + word.width;
      word = { start: isSeparator ? 0 : index, width: 0 };
    }
    if (!isSeparator) word.width += widthOf(characters[index] ?? ' ');
  }
  return cuts.map((cut, index) => characters.slice(cut, cuts[index + 1]).join(''));
}
