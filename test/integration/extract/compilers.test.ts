import ts from 'typescript';
import { node, scratch } from '../../support/helpers';
import { COMPONENTS, SCRIPTS, wantedIn } from '../../support/sources';

/** The texts that a script really passes to `t`, `__`, `loc` or `say`, as TypeScript reads it. */
function textsIn(name: string, code: string) {
  const file = ts.createSourceFile(name, code, ts.ScriptTarget.Latest, true);
  expect((file as any).parseDiagnostics.map((one: any) => one.messageText)).toEqual([]);
  const texts = new Set<string>();
  (function visit(part: ts.Node) {
    const isOurs = ts.isCallExpression(part) && /\b(t|__|loc|say)[)!]?$/.test(part.expression.getText());
    if (isOurs && part.arguments[0] && ts.isStringLiteralLike(part.arguments[0]))
      texts.add(part.arguments[0].text);
    part.forEachChild(visit);
  })(file);
  return [...texts].sort();
}

test.each(Object.entries(COMPONENTS))(
  'the compiler of %s finds the calls that we expect in it',
  (name, source) => {
    const { status, stdout, stderr } = node([`${__dirname}/compile.mjs`, name], {
      cwd: scratch({ [name]: source }),
    });
    expect([status, stderr]).toEqual([0, '']);
    expect(textsIn(source.includes('"tsx"') ? 'a.tsx' : 'a.ts', stdout)).toEqual(wantedIn(source));
  },
);

test.each(Object.entries(SCRIPTS))('TypeScript finds the calls that we expect in %s', (name, source) => {
  expect(textsIn(name, source.replace('010', '8'))).toEqual(wantedIn(source));
});
