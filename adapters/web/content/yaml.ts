import { malformed } from '../own';
import { type Limits, tooDeep } from './limits';

export const yaml = (): typeof import('yaml') => require('yaml') as typeof import('yaml');

/** A YAML token costs far more than its bytes: a megabyte of short ones would take seconds, and the heap. */
const MOST_PIECES = 200_000;

export function parseYaml(text: string, limits: Limits): unknown {
  const { Composer, Lexer, Parser } = yaml();
  const parser = new Parser();
  // Fed piece by piece, so that a body beyond the limits is refused before the work on it is done.
  function* tokens(): ReturnType<typeof parser.end> {
    let aliases = 0;
    let pieces = 0;
    let before = '';
    for (const piece of new Lexer().lex(text)) {
      // The lexer announces each scalar with a control character.
      if (piece.startsWith('*') && before !== '\x1f' && ++aliases > limits.aliases) {
        throw malformed(`it has more than ${limits.aliases} aliases`);
      }
      if (++pieces > MOST_PIECES) throw malformed(`it has more than ${MOST_PIECES} YAML tokens`);
      before = piece;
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
  return document?.toJS({ maxAliasCount: limits.aliases });
}
