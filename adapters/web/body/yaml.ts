import type { Document, Scalar } from 'yaml';
import { lazy } from '../../../src/setup/for-adapters';
import { malformed } from '../../http/own';
import { type Limits, tooDeep } from '../../http/content/limits';

const yaml = lazy((): typeof import('yaml') => require('yaml'));

/** A YAML token costs far more than its bytes: a megabyte of short ones would take seconds, and the heap. */
const MOST_PIECES = 200_000;
const PERL_BOOLEAN = /(?:!!|:)perl\/scalar:(?:JSON::(?:PP|XS)|Types::Serialiser)::Boolean$/;

function compose(text: string, limits: Limits): Document | undefined {
  const { Composer, Lexer, Parser } = yaml();
  const parser = new Parser();
  // Fed piece by piece, so that a body beyond the limits is refused before the work on it is done.
  function* tokens(): ReturnType<typeof parser.end> {
    // Perl has one true and one false, and writes each further use as an alias. Those are not counted.
    const booleans = new Set<string>();
    let aliases = 0;
    let pieces = 0;
    let before = '';
    for (const piece of new Lexer().lex(text)) {
      // The lexer announces each scalar with a control character.
      const mark = before === '\x1f' ? '' : piece.charAt(0);
      if (mark === '&') booleans.delete(piece.slice(1));
      if (mark === '!' && before.startsWith('&') && PERL_BOOLEAN.test(piece)) booleans.add(before.slice(1));
      if (mark === '*' && !booleans.has(piece.slice(1)) && ++aliases > limits.aliases)
        throw malformed(`it has more than ${limits.aliases} aliases`);
      if (++pieces > MOST_PIECES) throw malformed(`it has more than ${MOST_PIECES} YAML tokens`);
      if (piece !== ' ') before = piece;
      for (const token of parser.next(piece)) {
        if (token.type === 'error') throw new SyntaxError(token.message);
        yield token;
      }
      if (parser.stack.length > limits.depth + 2) throw tooDeep(limits);
    }
    yield* parser.end();
  }
  // The search for repeated keys takes quadratic time; as in JSON, the last one wins.
  const composer = new Composer({ uniqueKeys: false, resolveKnownTags: false, logLevel: 'error' });
  const [document, another] = composer.compose(tokens(), true, text.length);
  if (another) throw new SyntaxError('it has more than one YAML document');
  if (document?.errors[0]) throw document.errors[0];
  return document;
}

/** Whether a scalar without quotes is to stay the text that it was, although it looks like something else. */
function isText({ value, source, tag }: Scalar, isKey: boolean, isFromPerl: boolean): boolean {
  if (tag !== undefined || source === undefined) return false;
  if (isKey) return true;
  if (typeof value !== 'number') return isFromPerl && /^(True|TRUE|False|FALSE|Null|NULL)$/.test(source);
  if (/^[-+]?\d+$/.test(source) && !Number.isSafeInteger(value)) return true;
  // YAML.pm quotes neither 007 nor 1.10. It would not write a number so, and pads only an exponent.
  return isFromPerl && String(value) !== source && !/^-?\d(\.\d*[1-9])?e[-+]\d\d+$/.test(source);
}

/** `mayBePerl` takes a document that starts with `---` to be from YAML.pm. */
export function parseYaml(text: string, limits: Limits, mayBePerl = false): unknown {
  const { isAlias, isMap, isScalar, Scalar: ScalarNode, visit } = yaml();
  const document = compose(text, limits);
  if (!document) return undefined;
  const isFromPerl = mayBePerl && text.startsWith('---');
  const booleans = new Map<string, boolean>();
  visit(document, {
    Node(key, node) {
      if (isAlias(node))
        return booleans.has(node.source) ? new ScalarNode(booleans.get(node.source)) : undefined;
      if (node.anchor) booleans.delete(node.anchor);
      if (PERL_BOOLEAN.test(node.tag ?? '')) {
        // Older versions write the value under the key `=`.
        const isTrue = String(isMap(node) ? node.get('=') : node) === '1';
        if (node.anchor) booleans.set(node.anchor, isTrue);
        return new ScalarNode(isTrue);
      }
      if (isScalar(node) && isText(node, key === 'key', isFromPerl)) node.value = node.source;
      return undefined;
    },
  });
  return document.toJS({ maxAliasCount: limits.aliases });
}
