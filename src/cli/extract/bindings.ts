import type { CallExpression, Comment, Node, OptionalCallExpression } from '@babel/types';
import { type Evaluate, meaningOf, type Surroundings } from './expressions';
import {
  assign,
  certain,
  FOREIGN,
  likeliest,
  type Lookup,
  type Meaning,
  memberOf,
  once,
  onceEach,
  RESULT,
  Scope,
} from './meaning';
import type { Program } from './parse';
import { bare, childrenOf, dottedName, nameOf, variableOf } from './syntax';

const types = (names: string): ReadonlySet<string> => new Set(names.split(/\s+/));

const CLASSES = types('ClassDeclaration ClassExpression');
/** The nodes that have names of their own. */
const SCOPES = types(`FunctionDeclaration FunctionExpression ArrowFunctionExpression ObjectMethod ClassMethod
  ClassPrivateMethod TSDeclareFunction TSDeclareMethod BlockStatement CatchClause ForStatement ForInStatement
  ForOfStatement StaticBlock ClassDeclaration ClassExpression TSModuleDeclaration TSEnumDeclaration`);
/** The common nodes in which nothing is declared or called. They are half of a program. */
const INERT =
  types(`StringLiteral NumericLiteral BooleanLiteral NullLiteral TemplateElement JSXText JSXIdentifier
  JSXClosingElement TSTypeAnnotation TSInterfaceDeclaration TSTypeAliasDeclaration`);

/** One source file: its calls, and what its names stand for. */
export class Module {
  readonly calls: { line: number; callee: Node; args: Node[]; of: Evaluate }[] = [];
  readonly comments: readonly Comment[];
  readonly exports: Meaning = { is: 'object', member: (name) => this.#exported(name) };
  readonly #file: Surroundings & { functions: Map<Node, Scope> };
  /** A Vue component's `methods`, `setup` and `data`, whose members its template and `this` have. */
  readonly #options: Lookup[] = [];
  readonly #top: Scope;
  readonly #fromOptions = onceEach((name) =>
    likeliest(
      this.#options.map((option) => memberOf(memberOf(certain(option()), RESULT) ?? certain(option()), name)),
    ),
  );
  readonly #exports = new Map<string, Lookup>();
  /** Objects whose members it exports too: `export * from`, `module.exports =`. */
  readonly #spreads: Lookup[] = [];
  /** What each function that is given to `then()` gets. */
  readonly #promised = new Map<Node, Lookup>();

  /** `globals` has the names that it may use without an import. */
  constructor(programs: readonly Program[], imported: Surroundings['imported'], globals: Meaning) {
    this.#top = new Scope(
      undefined,
      (name) => this.#fromOptions(name.replace(/^this\./, '')) ?? memberOf(globals, name),
    );
    this.#file = { imported, functions: new Map() };
    this.comments = programs.flatMap(({ syntax }) => syntax.comments ?? []);
    for (const { syntax, isApart } of programs) this.#walk(syntax.program, isApart ? new Scope() : this.#top);
  }

  #exported(name: string): Meaning | undefined {
    if (!this.#exports.has(name)) {
      // The default export of CommonJS is the whole.
      if (name === 'default') return this.exports;
      this.#exports.set(
        name,
        once(() => likeliest(this.#spreads.map((lookup) => memberOf(lookup(), name)))),
      );
    }
    return this.#exports.get(name)?.();
  }

  /** Calls `define` for each name in a pattern, with what that part of `value` is. */
  #destructure(pattern: Node, value: Lookup, define: (name: string, lookup: Lookup) => void): void {
    const variable = variableOf(pattern);
    if (variable !== undefined) define(variable, once(value));
    else if (pattern.type === 'AssignmentPattern') this.#destructure(pattern.left, value, define);
    else if (pattern.type === 'TSParameterProperty') this.#destructure(pattern.parameter, value, define);
    else if (pattern.type === 'RestElement') this.#destructure(pattern.argument, value, define);
    else if (pattern.type === 'ArrayPattern') {
      for (const [index, part] of pattern.elements.entries())
        if (part) this.#destructure(part, () => memberOf(certain(value()), String(index)), define);
    } else if (pattern.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type === 'RestElement') this.#destructure(part, value, define);
        else this.#destructure(part.value, () => memberOf(value(), nameOf(part.key, part.computed)), define);
      }
    }
  }

  #declare(node: Node, scope: Scope, isExported: boolean): void {
    const of = (value: Node | null | undefined): Lookup =>
      once(() => (value ? meaningOf(value, scope, this.#file) : undefined));
    // A function, namespace or enum has a scope of its own, and its name is in the one around that.
    const holder = (SCOPES.has(node.type) && scope.outer) || scope;
    const define = (name: string, lookup: Lookup): void => {
      holder.names.set(name, lookup);
      if (isExported && holder === this.#top) this.#exports.set(name, () => holder.names.get(name)?.());
    };
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) this.#destructure(id, of(init), define);
        break;
      case 'FunctionDeclaration':
        if (!node.id) break;
        holder.names.set(node.id.name, () => of(node)() ?? FOREIGN);
        if (isExported && holder === this.#top) this.#exports.set(node.id.name, of(node));
        break;
      case 'ArrowFunctionExpression':
        if (node.body.type !== 'BlockStatement') assign(scope, RESULT, of(node.body));
        break;
      case 'ReturnStatement':
        assign(scope, RESULT, of(node.argument));
        break;
      case 'ObjectProperty':
      case 'ObjectMethod':
        if (/^(methods|setup|data)$/.test(nameOf(node.key) ?? ''))
          this.#options.push(of('value' in node ? node.value : node));
        break;
      case 'TSModuleDeclaration':
      case 'TSEnumDeclaration':
        define(nameOf(node.id) ?? '', () => ({ is: 'object', member: (name) => scope.names.get(name)?.() }));
        break;
      case 'TSEnumMember':
        define(nameOf(node.id) ?? '', of(node.initializer));
        break;
      case 'TSExportAssignment':
        this.#spreads.push(of(node.expression));
        break;
      case 'ClassProperty':
      case 'ClassAccessorProperty':
      case 'ClassPrivateProperty':
        define(`this.${nameOf(node.key)}`, of(node.value));
        break;
      case 'TSImportEqualsDeclaration':
        define(node.id.name, of(node.moduleReference));
        break;
      case 'ImportDeclaration':
        for (const part of node.specifiers) {
          const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default';
          const source = once(() => this.#file.imported(node.source.value));
          const whole = part.type === 'ImportNamespaceSpecifier';
          define(part.local.name, whole ? source : once(() => memberOf(source(), name)));
        }
        break;
      case 'ExportNamedDeclaration':
        for (const part of node.specifiers) {
          const source = (): Meaning | undefined => this.#file.imported(node.source?.value ?? '');
          const local = part.type === 'ExportSpecifier' ? part.local : undefined;
          const lookup = !node.source
            ? of(local)
            : local
              ? once(() => memberOf(source(), local.name))
              : source;
          this.#exports.set(nameOf(part.exported) ?? '', lookup);
        }
        break;
      case 'ExportAllDeclaration':
        this.#spreads.push(() => this.#file.imported(node.source.value));
        break;
      case 'ExportDefaultDeclaration':
        this.#exports.set('default', of(node.declaration));
        break;
      case 'AssignmentExpression': {
        const target = dottedName(node.left);
        const exported = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
        if (target === 'module.exports') this.#spreads.push(of(node.right));
        else if (exported) this.#exports.set(exported, of(node.right));
        else this.#destructure(node.left, of(node.right), (name, lookup) => assign(scope, name, lookup));
        break;
      }
    }
  }

  /** Defines the names that a class or function has of itself. */
  #enter(node: Node, scope: Scope): void {
    if (CLASSES.has(node.type)) scope.names.set('this', () => undefined);
    if (!('params' in node)) return;
    this.#file.functions.set(node, scope);
    scope.names.set(RESULT, () => undefined);
    for (const [index, parameter] of (node.params as Node[]).entries()) {
      const given: Lookup = () => (index === 0 ? this.#promised.get(node)?.() : undefined);
      this.#destructure(parameter, given, (name, lookup) => scope.names.set(name, lookup));
    }
  }

  #addCall(node: CallExpression | OptionalCallExpression, scope: Scope): void {
    const callee = bare(node.callee);
    const of: Evaluate = (part) => meaningOf(part, scope, this.#file);
    this.calls.push({ line: node.loc?.start.line ?? 0, callee, args: node.arguments, of });
    const [first] = node.arguments;
    if (first && callee.type === 'MemberExpression' && nameOf(callee.property) === 'then')
      this.#promised.set(first, () => certain(of(callee.object)));
  }

  #walk(node: Node, outer: Scope, isExported = false): void {
    // A parameter's name may have decorators, which may hold calls.
    if (INERT.has(node.type) || (node.type === 'Identifier' && !node.decorators)) return;
    const scope = SCOPES.has(node.type) ? new Scope(outer) : outer;
    if (scope !== outer) this.#enter(node, scope);
    this.#declare(node, scope, isExported || (node.type === 'TSImportEqualsDeclaration' && node.isExport));
    if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression') this.#addCall(node, scope);
    for (const child of childrenOf(node)) this.#walk(child, scope, node.type === 'ExportNamedDeclaration');
  }
}
