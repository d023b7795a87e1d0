import fs from 'node:fs';
import ts from 'typescript';
import { linesOf, read, ROOT } from '../support/helpers';

const entries = Object.entries<any>(JSON.parse(read(`${ROOT}/package.json`)).exports).filter(
  ([, target]) => target.types,
);
const program = ts.createProgram(
  entries.map(([, { types }]) => `${ROOT}/${types}`),
  { strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] },
);
const checker = program.getTypeChecker();

const exported = entries.flatMap(([entry, { types }]) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`${ROOT}/${types}`)!)!)
    .map((alias) => ({
      name: `reasonlog${entry.slice(1)} ${alias.name}`,
      isType: alias.declarations!.some(ts.isTypeOnlyImportOrExportDeclaration),
      symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    })),
);

const isOurs = (symbol: ts.Symbol) =>
  symbol.declarations?.some((node) => node.getSourceFile().fileName.includes('/dist/types/'));

/** The members of a type, and the parameters of a function, down to the names of its options. */
function namesIn(name: string, type: ts.Type, depth: number, isDeep: boolean): string[] {
  if (depth === 0) return [name];
  const own = type.getNonNullableType();
  const members = checker
    .getPropertiesOfType(own)
    .filter((member) => isOurs(member) && /^\w+$/.test(member.name) && member.name !== 'prototype');
  const parameters = own
    .getCallSignatures()
    .flatMap((signature) =>
      signature.parameters.map((parameter, index) => [`${name}(${index})`, parameter] as const),
    );
  const inner = [...members.map((member) => [`${name}.${member.name}`, member] as const), ...parameters];
  const isKnown = (symbol: ts.Symbol) =>
    exported.some((one) => one.symbol === checker.getTypeOfSymbol(symbol).getNonNullableType().symbol);
  return [
    name,
    ...inner.flatMap(([path, symbol]) =>
      namesIn(path, checker.getTypeOfSymbol(symbol), isKnown(symbol) && !isDeep ? 0 : depth - 1, isDeep),
    ),
  ];
}

/** A type that is exported has its members listed under its own name, unless `isDeep` asks for every path. */
function allNames(isDeep: boolean) {
  return exported.flatMap(({ name, symbol, isType }) => [
    ...(symbol.flags & ts.SymbolFlags.Value && !isType
      ? namesIn(name, checker.getTypeOfSymbol(symbol), 3, isDeep)
      : []),
    ...(symbol.flags & ts.SymbolFlags.Type
      ? namesIn(`${name}#`, checker.getDeclaredTypeOfSymbol(symbol), 2, isDeep)
      : []),
  ]);
}

// After adding to the API:  run this test with the variable ADD_TO_API set.
test('nothing is removed from the public API, and nothing added unawares', () => {
  const file = `${ROOT}/test/fixtures/api.txt`;
  const now = allNames(false);
  if (process.env.ADD_TO_API)
    fs.writeFileSync(file, `${[...new Set([...linesOf(file), ...now])].sort().join('\n')}\n`);
  const [listed, reachable] = [new Set(linesOf(file)), new Set(allNames(true))];
  expect({
    removed: [...listed].filter((name) => !reachable.has(name)),
    added: now.filter((name) => !listed.has(name)),
  }).toEqual({ removed: [], added: [] });
});

test('every export has a doc comment', () => {
  expect(
    exported
      .filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0)
      .map(({ name }) => name),
  ).toEqual([]);
});

test('every function that users call has an example', () => {
  const SERVICES = / (Reporter|Dispatchers|Domain|Outcome|App|Router)$/;
  const members = exported
    .filter(({ name }) => SERVICES.test(name))
    .flatMap(({ name, symbol }) =>
      checker
        .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
        .map((member) => ({ name: `${name}.${member.name}`, symbol: member })),
    );
  const functions = [...exported.filter(({ isType }) => !isType), ...members].filter(
    ({ symbol }) => checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
  );
  const hasExample = (symbol: ts.Symbol) =>
    symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
  expect(functions.length).toBeGreaterThan(50);
  expect(functions.filter(({ symbol }) => !hasExample(symbol)).map(({ name }) => name)).toEqual([]);
});
