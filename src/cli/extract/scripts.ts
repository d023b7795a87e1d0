import type { Comment, Node } from '@babel/types';
import { Module } from './bindings';
import { type Harvest, noteIn, splitPlural } from './found';
import { literalOf, nameOf } from './syntax';

type Role = 'msgctxt' | 'msgid' | 'plural';

/** What the leading arguments of each function are. */
const ROLES = new Map<string, readonly Role[]>([
  ...['__', '__x', '__mf', 'N__', 'N__w', 'loc'].map((name) => [name, ['msgid']] as const),
  ...['__n', '__nx', '__xn', 'N__n'].map((name) => [name, ['msgid', 'plural']] as const),
  ...['__p', '__px'].map((name) => [name, ['msgctxt', 'msgid']] as const),
  ...['__np', '__npx'].map((name) => [name, ['msgctxt', 'msgid', 'plural']] as const),
]);

/** The `TRANSLATORS:` notes by the line that they end on. A run of `//` lines is one comment. */
function notesByLine(comments: readonly Comment[]): Map<number, string> {
  const notes = new Map<number, string>();
  for (const { type, value, loc } of comments) {
    const before = type === 'CommentLine' ? notes.get((loc?.start.line ?? 0) - 1) : undefined;
    const note = noteIn(value) ?? (before && `${before}\n${value.trim()}`);
    if (note) notes.set(loc?.end.line ?? 0, note);
  }
  return notes;
}

function hasCount(values: Node | undefined): boolean {
  if (values?.type !== 'ObjectExpression') return false;
  return values.properties.some((property) => 'key' in property && nameOf(property.key) === '_count');
}

function calledName(callee: Node): string | undefined {
  const isMember = callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression';
  return isMember ? nameOf(callee.property, callee.computed) : nameOf(callee);
}

/** Finds the messages of a JS or TS file. A call that cannot be traced goes by its name, to `fallback`. */
export function scanScript(
  file: string,
  fallback: string,
  modules: Map<string, Module>,
  harvest: Harvest,
): void {
  const module = Module.of(file, modules);
  const notes = notesByLine(module.syntax.comments ?? []);
  for (const { node, callee, args, meaning } of module.calls) {
    let known: ReturnType<typeof meaning>;
    try {
      known = meaning();
    } catch (error) {
      // An imported file that does not parse matters only if a message depends on it.
      if (ROLES.has(calledName(callee) ?? '')) throw error;
    }
    const line = node.loc?.start.line ?? 0;
    const called = calledName(callee) ?? '';
    if (known?.is === 'foreign' && called.startsWith('__') && ROLES.has(called)) {
      harvest.warn(
        file,
        line,
        `${called}() does not come from reasonlog or a relative import, so it is not extracted`,
      );
    }
    if (known && known.is !== 'function') continue;
    const name = known?.name ?? called;
    const roles = ROLES.get(name);
    if (!roles) continue;

    const texts = Object.fromEntries(roles.map((role, index) => [role, literalOf(args[index])]));
    const dynamic = roles.find((role) => texts[role] === undefined);
    const domain = known ? known.domain : fallback;
    if (dynamic)
      harvest.warn(file, line, `the ${dynamic} of ${name}() is not a literal, so it is not extracted`);
    else if (domain === undefined)
      harvest.warn(file, line, `the domain of ${name}() is not a literal, so it is not extracted`);
    if (dynamic || domain === undefined) continue;

    const { msgid = '', plural, msgctxt } = texts;
    const note = notes.get((args[0]?.loc?.start.line ?? 0) - 1) ?? notes.get(line) ?? notes.get(line - 1);
    const place = { domain, file, line, note, plural, msgctxt, isMessageFormat: name === '__mf' };
    for (const word of name === 'N__w' ? msgid.split(/\s+/) : [msgid]) {
      harvest.found.push({ ...place, ...splitPlural(word, name === 'loc' && hasCount(args[1])) });
    }
  }
}
