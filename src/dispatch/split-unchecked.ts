import { checkOptions, looseKeys } from '../support/check';
import { messageOf } from '../value/values';
import { COMMON_OPTIONS } from './settings';
import { nameOf, type Options, parted, type Split } from './split';

/** The common options that are newer than `register()`: a type may well have one of these names for its own ends. */
const NEWER = ['level', 'location', 'mask', 'fields'];

/** A type without checks gets the newer options too, and they take their common meaning only if they fit it. */
export function splitUnchecked(options: Options, where: string): Split {
  const older = Object.keys(COMMON_OPTIONS).filter((name) => !NEWER.includes(name));
  const [own, given] = parted(options, (key) => nameOf(key, older, options) === undefined);
  if (looseKeys.has(options)) looseKeys.add(given);
  const common = checkOptions(given, COMMON_OPTIONS, where);
  let warning: string | undefined;
  for (const [key, value] of Object.entries(own)) {
    const name = nameOf(key, NEWER, options);
    try {
      if (name) Object.assign(common, checkOptions({ [name]: value }, COMMON_OPTIONS, where));
    } catch (error) {
      // It may mean something else to this type. But a slip in a mask lets secrets out, and nothing else shows it.
      if (name === 'mask') warning = `${messageOf(error)}; nothing is masked`;
    }
  }
  return [own, common, warning];
}
