// How the object that a caller gives becomes a message's values.
import { isClass } from '../value/functions';
import { readsBody } from '../value/http';
import { isPlainValues, recordOf, withoutFunctions } from '../value/members';
import { copyOf, has, hasMethods, read, type Values } from '../value/values';
import { isUrl } from '../value/view';
import { type Content, shownNames } from './content';

/** The members of `object` under `names`, inherited getters and methods included. */
function namedMembers(object: object, names: ReadonlySet<string>): Record<string, unknown> {
  const members: [string, unknown][] = [];
  try {
    for (const name of names) {
      if (!has(object, name) || readsBody(object, name)) continue;
      const value = read(object, name);
      members.push([name, typeof value === 'function' && !isClass(value) ? value.bind(object) : value]);
    }
  } catch {
    // A proxy that refuses: showing it announces that.
  }
  return Object.fromEntries(members);
}

/**
 * A shallow copy of what `given` shows. An object that shows a view of itself, such as a request or a model,
 * gives that view as the values; its own `members` are then there for the placeholders alone.
 */
export function intake(given: object, content: Content): { values: Values; members?: Values } {
  if (isPlainValues(given)) return { values: copyOf(given) };
  const names = shownNames(content);
  const record = recordOf(given);
  if (record === given) {
    const own = withoutFunctions(record);
    return { values: names.size === 0 ? own : { ...own, ...namedMembers(given, names) } };
  }
  const values = record ? withoutFunctions(record, names) : { value: given };
  return { values, members: isContainer(given) ? undefined : namedMembers(given, names) };
}

/** Its view has all that it holds, and its members are only the means to get at that. */
function isContainer(value: object): boolean {
  try {
    return isUrl(value) || hasMethods(value, 'entries', 'forEach');
  } catch {
    return true;
  }
}
