import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import { domainObject, likeliest, type Meaning, memberOf, type Scope } from './meaning';
import { bare, literalOf, nameOf, variableOf } from './syntax';

/** Tells what an import gives. */
export type Importer = (specifier: string) => Meaning;

/** What an expression is known to be. */
export function meaningOf(given: Node, scope: Scope, importer: Importer): Meaning | undefined {
  const of = (inner: Node): Meaning | undefined => meaningOf(inner, scope, importer);
  const imported = (source: Node | undefined): Meaning | undefined => {
    const specifier = literalOf(source);
    return specifier === undefined ? undefined : importer(specifier);
  };
  const node = bare(given);
  const text = literalOf(node);
  if (text !== undefined) return { is: 'text', text };
  const variable = variableOf(node);
  if (variable !== undefined) return scope.holderOf(variable)?.names.get(variable)?.();
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return memberOf(of(node.object), nameOf(node.property, node.computed));
    case 'TSQualifiedName':
      return memberOf(of(node.left), node.right.name);
    case 'ObjectExpression':
      return { is: 'object', member: (name) => propertyOf(node.properties, name, of) };
    case 'AssignmentExpression':
      return of(node.right);
    case 'LogicalExpression': {
      // A default says which domain object is meant, but not which name a domain has.
      const meaning = likeliest([of(node.left), of(node.right)]);
      return meaning?.is === 'text' ? undefined : meaning;
    }
    case 'TSExternalModuleReference':
      return imported(node.expression);
    case 'ImportExpression':
      return imported(node.source);
    case 'CallExpression':
    case 'OptionalCallExpression':
      return variableOf(node.callee) === 'require' ? imported(node.arguments[0]) : resultOf(node, of);
    default:
      return undefined;
  }
}

type Evaluate = (node: Node) => Meaning | undefined;

function resultOf(call: CallExpression | OptionalCallExpression, of: Evaluate): Meaning | undefined {
  const target = bare(call.callee);
  if (target.type === 'MemberExpression' && nameOf(target.property) === 'bind') return of(target.object);
  const callee = of(target);
  if (callee?.is === 'function' && callee.name === 'configure') return domainObject(callee.domain);
  const isUntraced = !callee || callee.is === 'lost';
  if (callee?.is !== 'textdomain' && !(isUntraced && variableOf(target) === 'textdomain')) return undefined;
  const [first] = call.arguments;
  if (!first) return domainObject(DEFAULT_DOMAIN);
  const name = of(first);
  return domainObject(name?.is === 'text' ? name.text : undefined);
}

function propertyOf(properties: readonly Node[], name: string, of: Evaluate): Meaning | undefined {
  const spread: (Meaning | undefined)[] = [];
  for (const property of properties.toReversed()) {
    if (property.type === 'SpreadElement') spread.push(memberOf(of(property.argument), name));
    else if (property.type === 'ObjectProperty' && nameOf(property.key, property.computed) === name)
      return likeliest(spread) ?? of(property.value);
  }
  return likeliest(spread);
}
