import type { Node } from '@babel/types';

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'type' in value;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const value of Object.values(node) as unknown[]) {
    if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
    if (isNode(value)) children.push(value);
  }
  return children;
}

/** The expression without what only types or groups it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return bare(node.expression);
    case 'AwaitExpression':
      return bare(node.argument);
    case 'SequenceExpression':
      return bare(node.expressions.at(-1) as Node);
    default:
      return node;
  }
}

/** The value of a string that is written out, also as a sum of pieces. */
export function literalOf(given: Node | undefined): string | undefined {
  const node = given && bare(given);
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  if (node?.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  const [left, right] = [literalOf(node.left), literalOf(node.right)];
  return left === undefined || right === undefined ? undefined : left + right;
}

export function nameOf(key: Node, isComputed = false): string | undefined {
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : literalOf(key);
}

export function dottedName(node: Node): string {
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression'
    ? `${dottedName(node.object)}.${nameOf(node.property, node.computed)}`
    : '?';
}

/** A plain name, or a field of `this`, which is followed like one. */
export function variableOf(node: Node): string | undefined {
  const isField = node.type === 'MemberExpression' && node.object.type === 'ThisExpression';
  return node.type === 'Identifier' || isField ? dottedName(node) : undefined;
}
