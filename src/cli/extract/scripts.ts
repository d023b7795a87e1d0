import type { Comment, Node } from '@babel/types';
import type { Module } from './bindings';
import { type ErrorText, errorTexts } from './error-texts';
import { addCall, type Call, DEFINE_ERRORS, type Harvest, noteIn, ROLES } from './found';
import { literalOf, nameOf } from './syntax';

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

/** Each text of `defineErrors()` is a message with a line and a note of its own. */
function addErrorTexts(
  call: Call,
  texts: readonly ErrorText[],
  notes: ReadonlyMap<number, string>,
  harvest: Harvest,
): void {
  for (const { text, what, line } of texts) {
    const note = notes.get(line) ?? notes.get(line - 1);
    if (text !== undefined) addCall({ ...call, texts: [text], line, note }, harvest);
    else harvest.warn(call.file, line, `${what} in ${call.name}() is not a literal, so it is not extracted`);
  }
}

/** Finds the messages of a script or component. A call that cannot be traced goes by its name, to `fallback`. */
export function scanScript(file: string, module: Module, fallback: string, harvest: Harvest): void {
  const notes = notesByLine(module.comments);
  const doubts = new Set<string>();
  harvest.doubts.set(file, doubts);
  for (const { line, callee, args, of } of module.calls) {
    const known = of(callee);
    const name = known?.is === 'function' ? known.name : (calledName(callee) ?? '');
    const ofErrors =
      name === DEFINE_ERRORS && known?.is !== 'foreign' ? errorTexts(args[0], of, line) : undefined;
    const texts = ofErrors?.map(({ text }) => text) ?? args.slice(0, 3).map(literalOf);
    if (known?.is === 'lost' || (known?.is === 'function' && known.domain === undefined))
      for (const text of texts) if (text) doubts.add(text.trim());
    if (!ROLES.has(name) && !ofErrors) continue;

    if (known?.is === 'lost' && known.problem) {
      harvest.warn(file, line, `${name}() ${known.problem}, so it is not extracted`);
    } else if (known?.is === 'foreign' && name !== 'loc') {
      harvest.warn(file, line, `${name}() does not come from reasonlog, so it is not extracted`);
    } else if (!known || known.is === 'function' || known.is === 'lost') {
      const domain = known?.is === 'function' ? known.domain : fallback;
      const note = notes.get((args[0]?.loc?.start.line ?? 0) - 1) ?? notes.get(line) ?? notes.get(line - 1);
      const isUntraced = known?.is !== 'function';
      const call = { name, domain, texts, hasCount: hasCount(args[1]), file, line, note, isUntraced };
      if (ofErrors) addErrorTexts(call, ofErrors, notes, harvest);
      else addCall(call, harvest);
    }
  }
}
