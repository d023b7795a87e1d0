import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node } from '@babel/types';
import { decodeStrictly, markedEncoding, readWithin } from '../../node/decode';
import { FileError } from '../../support/file-error';
import { LIMITS } from '../../support/limits';

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/i;

export function readSource(file: string): string {
  const bytes = readWithin(file, LIMITS.catalog);
  return decodeStrictly(bytes, markedEncoding(bytes) ?? 'utf-8', file, 'save the file as UTF-8').replace(
    /\r\n?/g,
    '\n',
  );
}

export function parseScript(file: string): File {
  const plugins: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors'];
  if (/\.[cm]?tsx?$/i.test(file)) plugins.push('typescript');
  // In a .ts file, `<T>value` is a cast.
  if (!/\.[cm]?ts$/i.test(file)) plugins.push('jsx');
  const text = readSource(file);
  try {
    const lenient = {
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      errorRecovery: true,
    };
    return parse(text, { sourceType: 'unambiguous', attachComment: false, plugins, ...lenient });
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw new FileError(file, loc?.line, message.replace(/ \(\d+:\d+\)$/, ''));
  }
}

export function childrenOf(node: Node): Node[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter((value): value is Node => typeof (value as Node | null)?.type === 'string');
}

/** The expression without what only types or groups it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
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
