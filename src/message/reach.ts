import { CENSOR } from '../value/credentials';
import type { Redaction } from '../value/redaction';
import { isObject, type Values } from '../value/values';
import { isUrl } from '../value/view';
import { type Content, lookup, MISSING } from './content';

/** What a placeholder may show in a log. Its path may lead to members that are in no view, so each step is checked. */
export function reach(
  content: Content,
  path: readonly string[],
  context: Values,
  redaction: Redaction,
): unknown {
  const { secrets, path: above } = redaction;
  const depth = above.length;
  above.push(path[0] === '_context' ? 'context' : 'values');
  const value = lookup(content, path, context, (name, member, owner) => {
    let shown = secrets.member(
      name,
      member,
      owner === content.extras.members ? content.values : owner,
      above,
    );
    const isInUrl = isUrl(owner);
    if (isInUrl && shown && typeof shown === 'string') {
      shown = name === 'password' || name === 'auth' ? CENSOR : secrets.url(shown, above);
    }
    // A URL's parameters stand right under it.
    if (!isInUrl || !isObject(shown)) above.push(name);
    return redaction.changed(member, shown);
  });
  const clean = value === MISSING ? value : redaction.ifNeeded(value);
  while (above.length > depth) above.pop();
  return clean;
}
