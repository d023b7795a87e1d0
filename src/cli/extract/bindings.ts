import fs from 'node:fs';
import path from 'node:path';
import type { File, Node } from '@babel/types';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { assign, domainObject, type Lookup, type Meaning, memberOf, once, PACKAGE, Scope } from './meaning';
import { bare, childrenOf, dottedName, literalOf, nameOf, parseScript, SCRIPT, variableOf } from './syntax';

const EXTENSIONS = ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];
const SCOPES =
  /Function|Method$|^(BlockStatement|CatchClause|For\w*Statement|StaticBlock|Class(Declaration|Expression))$/;

/** One source file: what its names stand for, following imports between the project's own files. */
export class Module {
  readonly syntax: File;
  readonly calls: { node: Node; callee: Node; args: Node[]; meaning: Lookup }[] = [];
  readonly #file: string;
  readonly #modules: Map<string, Module>;
  readonly #exports = new Map<string, Lookup>();
  /** Objects whose members it exports too: `export * from`, `module.exports =`. */
  readonly #spreads: Lookup[] = [];

  private constructor(file: string, modules: Map<string, Module>) {
    this.#file = file;
    this.#modules = modules;
    this.syntax = parseScript(file);
    this.#walk(this.syntax.program, new Scope());
  }

  static of(file: string, modules: Map<string, Module>): Module {
    const key = path.resolve(file);
    if (!modules.has(key)) modules.set(key, new Module(file, modules));
    return modules.get(key) as Module;
  }

  #exported(name: string): Meaning | undefined {
    if (!this.#exports.has(name)) {
      const spread = (): Meaning | undefined =>
        this.#spreads
          .map((lookup) => memberOf(lookup(), name))
          .find((meaning) => meaning && meaning.is !== 'foreign');
      this.#exports.set(name, once(spread));
    }
    return this.#exports.get(name)?.();
  }

  #import(specifier: string | undefined): Meaning | undefined {
    if (specifier === 'reasonlog') return PACKAGE;
    // An alias such as `@/texts` or `#texts` is the project's own, but we cannot tell which file.
    if (specifier === undefined || /^(@\/|[#~$])/.test(specifier)) return undefined;
    if (!specifier.startsWith('.')) return { is: 'foreign' };
    const base = path.resolve(path.dirname(this.#file), specifier);
    const file = [base, base.replace(/\.[cm]?jsx?$/, ''), path.join(base, 'index')]
      .flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))
      .find((name) => SCRIPT.test(name) && fs.existsSync(name) && fs.statSync(name).isFile());
    if (!file) return undefined;
    const module = Module.of(file, this.#modules);
    return { is: 'object', member: (name) => module.#exported(name) };
  }

  #meaning(given: Node, scope: Scope): Meaning | undefined {
    const node = bare(given);
    const text = literalOf(node);
    if (text !== undefined) return { is: 'text', text };
    const variable = variableOf(node);
    if (variable !== undefined) return scope.holderOf(variable)?.names.get(variable)?.();
    switch (node.type) {
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return memberOf(this.#meaning(node.object, scope), nameOf(node.property, node.computed));
      case 'ObjectExpression':
        return { is: 'object', member: (name) => this.#property(node.properties, name, scope) };
      case 'TSExternalModuleReference':
        return this.#import(node.expression.value);
      case 'ImportExpression':
        return this.#import(literalOf(node.source));
      case 'CallExpression': {
        const [first] = node.arguments;
        if (node.callee.type === 'Import' || variableOf(node.callee) === 'require')
          return this.#import(literalOf(first));
        const callee = this.#meaning(node.callee, scope);
        if (callee?.is === 'function' && callee.name === 'configure') return domainObject(callee.domain);
        if (callee?.is !== 'textdomain' && (callee || variableOf(node.callee) !== 'textdomain'))
          return undefined;
        const name = first ? this.#meaning(first, scope) : ({ is: 'text', text: DEFAULT_DOMAIN } as const);
        return domainObject(name?.is === 'text' ? name.text : undefined);
      }
      default:
        return undefined;
    }
  }

  #property(properties: readonly Node[], name: string, scope: Scope): Meaning | undefined {
    for (const property of properties.toReversed()) {
      if (property.type === 'ObjectProperty' && nameOf(property.key, property.computed) === name) {
        return this.#meaning(property.value, scope);
      }
      const spread =
        property.type === 'SpreadElement' && memberOf(this.#meaning(property.argument, scope), name);
      if (spread) return spread;
    }
    return undefined;
  }

  /** Calls `define` for each name in a pattern, with what that part of `value` is. */
  #destructure(pattern: Node, value: Lookup, define: (name: string, lookup: Lookup) => void): void {
    const variable = variableOf(pattern);
    if (variable !== undefined) define(variable, once(value));
    else if (pattern.type === 'AssignmentPattern') this.#destructure(pattern.left, value, define);
    else if (pattern.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type !== 'ObjectProperty') continue;
        this.#destructure(part.value, () => memberOf(value(), nameOf(part.key, part.computed)), define);
      }
    }
  }

  #declare(node: Node, scope: Scope, isExported: boolean): void {
    const of = (value: Node | null | undefined): Lookup =>
      once(() => (value ? this.#meaning(value, scope) : undefined));
    const define = (name: string, lookup: Lookup): void => {
      scope.names.set(name, lookup);
      if (isExported) this.#exports.set(name, () => scope.names.get(name)?.());
    };
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) this.#destructure(id, of(init), define);
        break;
      case 'FunctionDeclaration':
        if (node.id) scope.outer?.names.set(node.id.name, () => ({ is: 'foreign' }));
        break;
      case 'ClassProperty':
      case 'ClassPrivateProperty':
        define(`this.${nameOf(node.key)}`, of(node.value));
        break;
      case 'TSImportEqualsDeclaration':
        define(node.id.name, of(node.moduleReference));
        break;
      case 'ImportDeclaration':
        for (const part of node.specifiers) {
          const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default';
          const source = once(() => this.#import(node.source.value));
          const whole = part.type === 'ImportNamespaceSpecifier';
          define(part.local.name, whole ? source : once(() => memberOf(source(), name)));
        }
        break;
      case 'ExportNamedDeclaration':
        for (const part of node.specifiers) {
          const source = (): Meaning | undefined => this.#import(node.source?.value);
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
        this.#spreads.push(() => this.#import(node.source.value));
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

  #walk(node: Node, outer: Scope, isExported = false): void {
    const scope = SCOPES.test(node.type) ? new Scope(outer) : outer;
    if (node.type.startsWith('Class') && scope !== outer) scope.names.set('this', () => undefined);
    for (const parameter of 'params' in node ? (node.params as Node[]) : []) {
      this.#destructure(
        parameter,
        () => undefined,
        (name, lookup) => scope.names.set(name, lookup),
      );
    }
    this.#declare(node, scope, isExported);
    if (node.type === 'CallExpression' || node.type === 'OptionalCallExpression') {
      const callee = bare(node.callee);
      this.calls.push({ node, callee, args: node.arguments, meaning: () => this.#meaning(callee, scope) });
    }
    for (const child of childrenOf(node)) this.#walk(child, scope, node.type === 'ExportNamedDeclaration');
  }
}
