// The copy of a message that has no secrets.
import { Redaction } from '../value/redaction';
import { NO_VALUES, type Values } from '../value/values';
import { type Content, type Extras, type Fields, lookup, MISSING, resolve, shownKeys } from './content';

/** The values, the message's own context and its parts, as the walk copies them. */
export function walkedFields(content: Content, walk: Redaction, context: Values): Fields {
  const { source, extras } = content;
  const values = walk.under('values', () =>
    walk.record(content.values, { resolve: (name) => resolve(content, name) }),
  );
  const own = extras.context && walk.context(extras.context);
  const parts = extras.parts?.map((part) => walk.message(part, context));
  return { source, values, extras: { ...extras, context: own, parts } };
}

/** What a message is without its secrets, for code that looks into it. `undefined` if it has none. */
export function redacted(content: Content, redaction: Redaction, context: Values): Fields | undefined {
  const { secrets, changes } = redaction;
  const { remake, tags, plural, details } = content.extras;
  if (content.extras.secrets === secrets) return undefined;
  const source = secrets.text(remake?.(redaction) ?? content.source);
  const { values, extras } = walkedFields(content, redaction, context);
  const outer = { ...context, ...content.extras.context };
  const reached = new Map(
    shownKeys(content).map((key) => [key, lookup(content, key.split('.'), outer, redaction)]),
  );

  const isSame =
    redaction.changes === changes &&
    source === content.source &&
    values === content.values &&
    extras.context === content.extras.context &&
    !extras.parts?.some((part, index) => part !== content.extras.parts?.[index]);
  // A mask may match only the finished text.
  if (isSame && secrets.masks.length === 0) return undefined;

  // A path may lead to what is in no view, and so not in the copy.
  const copy = { ...content, values, extras: { count: extras.count } };
  const members = [...reached].filter(
    ([key, value]) => value !== MISSING && value !== lookup(copy, key.split('.'), NO_VALUES),
  );
  const changed: Extras = {
    ...(tags && { tags: tags.map((tag) => secrets.text(tag)) }),
    ...(plural && { plural: secrets.text(plural) }),
    ...(details?.field && { details: { ...details, field: secrets.text(details.field) } }),
    members: Object.fromEntries(members),
    // After a logger's secrets, those of each dispatcher have yet to be taken out of the objects in the text.
    remake: remake && ((later): string => secrets.text(remake(new Redaction(secrets.and(later.secrets))))),
    atCall: extras.atCall?.secrets === secrets ? extras.atCall : undefined,
    secrets,
    reached,
  };
  return { source, values, extras: { ...extras, ...changed } };
}
