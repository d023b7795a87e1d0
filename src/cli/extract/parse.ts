import path from 'node:path';
import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import { messageOf } from '../../value/values';
import { FileError } from '../../support/file-error';
import { astroPieces } from './markup/astro';
import { MarkupError, matchAt, type Piece } from './markup/piece';
import { sveltePieces } from './markup/svelte';
import { vuePieces } from './markup/vue';
import { lineCounter, readSource } from './source';

/** A whole script, or some code of a component, with the file's line numbers. */
export interface Program {
  readonly syntax: File;
  readonly isApart: boolean;
}

const READERS = new Map([
  ['.vue', vuePieces],
  ['.svelte', sveltePieces],
  ['.astro', astroPieces],
]);

/** Whether the code may run is the compiler's business: only its shape matters here. */
const LENIENT: ParserOptions = {
  sourceType: 'unambiguous',
  attachComment: false,
  errorRecovery: true,
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  createImportExpressions: true,
};
const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
];

/** Syntaxes that rule each other out, likeliest first: `<T>x` is a cast or an element, and decorators have two kinds. */
function dialectsOf(file: string): ParserPlugin[][] {
  const languages: ParserPlugin[][] = /\.[cm]?jsx?$/i.test(file)
    ? [['jsx'], ['typescript', 'jsx'], ['flow', 'jsx']]
    : /\.tsx$/i.test(file)
      ? [['typescript', 'jsx']]
      : [['typescript'], ['typescript', 'jsx'], ['jsx']];
  return languages.flatMap((language): ParserPlugin[][] => [
    [...language, ...PROPOSALS, 'decorators-legacy'],
    [...language, ...PROPOSALS, 'decorators'],
  ]);
}

/** What TypeScript takes and Babel stops at, and we can do without. Each pattern starts where Babel stops. */
const DISPENSABLE = [
  /(?<=(export\s+(?:default\s+)?))@/dy, // export @decorator class
  /((?:declare\s+|abstract\s+)+)class\b/dy, // @decorator declare class
  /(\[)\s*(?:"[^"]*"|'[^']*')\s*(\])\s*[=,}]/dy, // enum { ['name'] }
  /(?<=\b(asserts\s+is\s+))/dy, // (asserts): asserts is string
  /(?<=@.+)((?:[!?]*\.[\w$]+)+|!)/dy, // @decorator().member, in a file that needs the newer kind
];

function parseWithout(code: string, options: ParserOptions): File {
  for (;;) {
    try {
      return parse(code, options);
    } catch (error) {
      const { pos = 0 } = error as { pos?: number };
      const [, ...spans] =
        DISPENSABLE.map((pattern) => matchAt(pattern, code, pos)).find(Boolean)?.indices ?? [];
      if (spans.length === 0) throw error;
      for (const [start = 0, end] of spans.map((span) => span ?? []))
        code = code.slice(0, start) + code.slice(start, end).replace(/./g, ' ') + code.slice(end);
    }
  }
}

function parsePiece({ readings }: Piece, startLine: number, file: string): File {
  let first: (Error & { loc?: { line: number } }) | undefined;
  for (const plugins of dialectsOf(file)) {
    for (const code of readings) {
      try {
        return parseWithout(code, { ...LENIENT, plugins, startLine });
      } catch (error) {
        first ??= error as Error;
      }
    }
  }
  throw new FileError(file, first?.loc?.line, messageOf(first).replace(/ \(\d+:\d+\)$/, ''));
}

/** The code of a script or component. Throws a FileError. */
export function parseFile(file: string, charset: string | undefined): Program[] {
  const text = readSource(file, charset);
  const lineAt = lineCounter(text);
  try {
    const pieces = READERS.get(path.extname(file).toLowerCase())?.(text) ?? [{ start: 0, readings: [text] }];
    return pieces.map((piece) => ({
      syntax: parsePiece(piece, lineAt(piece.start), file),
      isApart: piece.isApart ?? false,
    }));
  } catch (error) {
    throw error instanceof MarkupError ? new FileError(file, lineAt(error.index), error.message) : error;
  }
}
