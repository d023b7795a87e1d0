import type {
  CallExpression,
  Node,
  ObjectExpression,
  ObjectMember,
  OptionalCallExpression,
} from '@babel/types';
import { DEFAULT_DOMAIN } from '../../message/ambient';
import {
  certain,
  domainObject,
  likeliest,
  type Meaning,
  memberOf,
  once,
  onceEach,
  RESULT,
  type Scope,
} from './meaning';
import { bare, dottedName, literalOf, nameOf, variableOf } from './syntax';

/** What an expression needs to know of its file. */
export interface Surroundings {
  readonly imported: (specifier: string) => Meaning;
  /** The scope of each function, which has what it returns under the name RESULT. */
  readonly functions: ReadonlyMap<Node, Scope>;
}

/** These give what they are given, or something that serves as it. */
const WRAPPERS = /^(Promise\.(all|resolve)|(React\.)?(cache|useCallback)|markRaw|reactive|readonly)$/;

/** What an expression is known to be. */
export function meaningOf(given: Node, scope: Scope, file: Surroundings): Meaning | undefined {
  const of = (inner: Node): Meaning | undefined => meaningOf(inner, scope, file);
  const imported = (source: Node | undefined): Meaning | undefined => {
    const specifier = literalOf(source);
    return specifier === undefined ? undefined : file.imported(specifier);
  };
  const node = bare(given);
  const text = literalOf(node);
  if (text !== undefined) return { is: 'text', text, literal: node };
  const variable = variableOf(node);
  if (variable !== undefined) return scope.meaningOf(variable);
  const result = certain(file.functions.get(node)?.names.get(RESULT)?.());
  if (result) return { is: 'object', member: (name) => (name === RESULT ? result : undefined) };
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return memberOf(of(node.object), nameOf(node.property, node.computed));
    case 'TSQualifiedName':
      return memberOf(of(node.left), node.right.name);
    case 'ObjectExpression': {
      const names = once(() => namesOf(node.properties, of));
      const member = onceEach((name) => propertyOf(node.properties, name, of));
      return { is: 'object', member, names: () => names() ?? [] };
    }
    case 'ArrayExpression': {
      const { elements } = node;
      if (elements.some((element) => element?.type === 'SpreadElement')) return undefined;
      const member = (index: string): Meaning | undefined => {
        const element = elements[Number(index)];
        return element ? of(element) : undefined;
      };
      return { is: 'object', member: onceEach(member) };
    }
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

/** Tells what an expression means at some place in a file. */
export type Evaluate = (node: Node) => Meaning | undefined;

function resultOf(call: CallExpression | OptionalCallExpression, of: Evaluate): Meaning | undefined {
  const target = bare(call.callee);
  if (target.type === 'MemberExpression' && nameOf(target.property) === 'bind') return of(target.object);
  const callee = of(target);
  const [first] = call.arguments;
  if (callee?.is === 'object') return certain(callee.member(RESULT));
  if (first && dottedName(target) === 'Object.freeze') return of(first);
  if (first && WRAPPERS.test(dottedName(target))) return certain(of(first));
  if (first && /^(React\.)?useMemo$/.test(dottedName(target))) return memberOf(certain(of(first)), RESULT);
  if (callee?.is === 'function' && callee.name === 'configure') return domainObject(callee.domain);
  const isUntraced = !callee || callee.is === 'lost';
  if (callee?.is !== 'textdomain' && !(isUntraced && variableOf(target) === 'textdomain')) {
    // Even a package that is missing may hand out our functions, as a framework's hook does.
    return callee?.is === 'lost' ? (callee.isUnread ? callee : { is: 'lost' }) : undefined;
  }
  if (!first) return domainObject(DEFAULT_DOMAIN);
  const name = of(first);
  return domainObject(name?.is === 'text' ? name.text : undefined);
}

function namesOf(properties: ObjectExpression['properties'], of: Evaluate): (string | undefined)[] {
  const names = properties.flatMap((property) => {
    if (property.type !== 'SpreadElement') return keyOf(property, of);
    const spread = of(property.argument);
    return spread?.is === 'object' ? spread.names?.() : undefined;
  });
  return [...new Set(names)];
}

/** A computed key is known if it is a constant, as `[Codes.NO_CD]` is. */
function keyOf({ key, computed }: ObjectMember, of: Evaluate): string | undefined {
  if (key.type === 'NumericLiteral') return String(key.value);
  const meaning = computed ? of(key) : undefined;
  return meaning?.is === 'text' ? meaning.text : nameOf(key, computed);
}

function propertyOf(
  properties: ObjectExpression['properties'],
  name: string,
  of: Evaluate,
): Meaning | undefined {
  const spread: (Meaning | undefined)[] = [];
  for (const property of properties.toReversed()) {
    if (property.type === 'SpreadElement') spread.push(memberOf(of(property.argument), name));
    else if (keyOf(property, of) === name)
      return likeliest(spread) ?? of(property.type === 'ObjectProperty' ? property.value : property);
  }
  return likeliest(spread);
}
