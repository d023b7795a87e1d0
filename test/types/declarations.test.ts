// A library that exports anything of ours has its compiler write down the type, and so must be able to name it.
import fs from 'node:fs';
import ts from 'typescript';
import { read, ROOT, scratch } from '../support/helpers';

const entries = Object.entries<any>(JSON.parse(read(`${ROOT}/package.json`)).exports)
  .filter(([, target]) => target.types)
  .map(([entry, { types }]) => ({ name: `reasonlog${entry.slice(1)}`, file: `${ROOT}/${types.slice(2)}` }));

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  typeRoots: [`${ROOT}/node_modules/@types`],
};
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { ...OPTIONS, module: ts.ModuleKind.Node16 },
);
const checker = program.getTypeChecker();

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exportsOf = (file: ts.SourceFile) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)!);
const fileOf = (symbol: ts.Symbol) => symbol.declarations?.[0]?.getSourceFile();
const isOurs = (symbol: ts.Symbol) => fileOf(symbol)?.fileName.includes('/dist/types/') === true;

function mentionedIn(node: ts.Node): ts.Symbol[] {
  const name =
    (ts.isTypeReferenceNode(node) && node.typeName) ||
    (ts.isExpressionWithTypeArguments(node) && node.expression) ||
    (ts.isImportTypeNode(node) && node.qualifier);
  const own = name ? [resolved(checker.getSymbolAtLocation(name)!)] : [];
  node.forEachChild((child) => void own.push(...mentionedIn(child)));
  return own;
}

test('every type that the API mentions is exported, unless the compiler writes it out in place', () => {
  const exported = new Set(
    entries.flatMap(({ file }) => exportsOf(program.getSourceFile(file)!).map(resolved)),
  );
  const mentioned = new Set(exported);
  for (const symbol of mentioned)
    for (const next of symbol.declarations!.flatMap(mentionedIn).filter(isOurs)) mentioned.add(next);

  // It does so with an alias that is private to its file.
  const needsName = (symbol: ts.Symbol) =>
    symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class) ||
    exportsOf(fileOf(symbol)!).includes(symbol);
  const missing = [...mentioned].filter((symbol) => !exported.has(symbol) && needsName(symbol));
  expect(mentioned.size).toBeGreaterThan(exported.size);
  expect(
    missing.map((symbol) => `${symbol.name} ${fileOf(symbol)!.fileName.split('/dist/types/')[1]}`),
  ).toEqual([]);
});

test("the core's declarations compile in a project without Node's types", () => {
  const roots = entries.filter(({ name }) => /core|logger/.test(name)).map(({ file }) => file);
  const page = ts.createProgram(roots, { strict: true, module: ts.ModuleKind.Node16, types: [] });
  const own = page.getSourceFiles().filter(({ fileName }) => fileName.includes('/dist/types/'));
  const faults = own.flatMap((file) => page.getSemanticDiagnostics(file));
  expect(
    faults.map(
      (fault) => `${fault.file!.fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`,
    ),
  ).toEqual([]);
});

/** Expressions for `value`, its members, and what its functions take and give, so deep as they are ours. */
function reachable(value: string, type: ts.Type, seen: Set<ts.Type>, depth = 4): string[] {
  const own = type.getNonNullableType();
  if (seen.has(own)) return [];
  seen.add(own);
  if (depth === 0) return [value];
  const inner = checker
    .getPropertiesOfType(own)
    .filter((member) => isOurs(member) && /^\w+$/.test(member.name) && member.name !== 'prototype')
    .map((member): [string, ts.Type] => [`${value}!.${member.name}`, checker.getTypeOfSymbol(member)]);
  const call = own.getCallSignatures().at(-1);
  if (call && !call.typeParameters) {
    inner.push([`result(${value}!)`, call.getReturnType()]);
    for (const [index, one] of call.parameters.entries())
      inner.push([`parameters(${value}!)[${index}]`, checker.getTypeOfSymbol(one)]);
  }
  return [value, ...inner.flatMap(([next, nextType]) => reachable(next, nextType, seen, depth - 1))];
}

const USES: Record<string, string> = {
  reasonlog: `export const { __x, __n, loc, report } = api.textdomain('x');
    export const file = api.dispatchers.open('a', { type: 'file', to: 'a' }), tried = report.try(() => 1);
    export const value = tried.success ? tried : undefined, later = report.try(async () => 1);`,
  'reasonlog/core': `export const { __x, loc } = api.textdomain('x');`,
  'reasonlog/pino': `import pino from 'reasonlog/pino';
    export const logger = pino(), child = logger.child({}), custom = pino({ customLevels: { audit: 35 } });
    export const { info } = logger, transport = pino.transport({ target: 'a' }), file = pino.destination('a');`,
  'reasonlog/web': `export const app = api.createApp({}).get('/:id[Int]', (c) => c.params.id);`,
};

describe.each([
  ['node16', { module: ts.ModuleKind.Node16 }],
  ['bundler', { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }],
])('under %s resolution', (_, resolution) => {
  let folder = '';
  const host = ts.createCompilerHost({});
  beforeAll(() => {
    folder = scratch({ 'node_modules/reasonlog/package.json': read(`${ROOT}/package.json`) });
    fs.cpSync(`${ROOT}/dist/types`, `${folder}/node_modules/reasonlog/dist/types`, { recursive: true });
    for (const name of ['fastify', '@opentelemetry'])
      fs.symlinkSync(`${ROOT}/node_modules/${name}`, `${folder}/node_modules/${name}`);
    // Parsing Node's declarations for each program would be most of the time.
    const { getSourceFile } = host;
    const parsed = new Map<string, ts.SourceFile | undefined>();
    host.getSourceFile = (file, ...rest) =>
      parsed.get(file) ?? parsed.set(file, getSourceFile(file, ...rest)).get(file);
  });

  test.each(entries)('a library that imports only $name can export all of it', ({ name, file }) => {
    const seen = new Set<ts.Type>();
    const values = exportsOf(program.getSourceFile(file)!)
      .filter(
        (alias) =>
          resolved(alias).flags & ts.SymbolFlags.Value &&
          !alias.declarations!.some(ts.isTypeOnlyImportOrExportDeclaration),
      )
      .flatMap((alias) => reachable(`api.${alias.name}`, checker.getTypeOfSymbol(resolved(alias)), seen));
    const lines = [
      `import * as api from '${name}';`,
      `declare function result<R>(fn: (...args: any) => R): R;`,
      `declare function parameters<P extends any[]>(fn: (...args: P) => unknown): P;`,
      USES[name] ?? '',
      ...values.map((value, index) => `export const v${index} = ${value};`),
    ];
    const source = `${folder}/${name.replace('/', '-')}.ts`;
    fs.writeFileSync(source, lines.join('\n'));
    const user = ts.createProgram([source], { ...OPTIONS, ...resolution, declaration: true }, host);
    const own = user.getSourceFile(source)!;
    const faults = [...user.getSemanticDiagnostics(own), ...user.getDeclarationDiagnostics(own)];
    expect(values.length).toBeGreaterThan(0);
    expect(faults.map((fault) => ts.formatDiagnostic(fault, host))).toEqual([]);
  });
});
