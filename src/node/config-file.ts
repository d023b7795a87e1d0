import { isRecord } from '../support/check';
import { FileError } from '../support/file-error';
import { lazy } from '../support/lazy';
import { LIMITS } from '../support/limits';
import { decodeStrictly, lineAt, markedEncoding, readWithin } from './decode';

const yaml = lazy((): typeof import('yaml') => require('yaml'));

/** The data in a JSON or YAML file. One parser reads both: it names the line, and refuses a key given twice. */
export function readConfigFile(file: string): unknown {
  if (/\.[cm]?[jt]s$/i.test(file))
    throw new FileError(file, undefined, 'configuration is never code; use JSON or YAML');
  const bytes = readWithin(file, LIMITS.configuration);
  return parseConfig(
    decodeStrictly(bytes, markedEncoding(bytes) ?? 'utf-8', file, 'save the file as UTF-8'),
    file,
  );
}

/** The data in JSON or YAML text. An error names `file` and the line. */
export function parseConfig(source: string, file: string): unknown {
  const text = source
    .replace(/\r\n?/g, '\n')
    .replace(/^[ \t]*\/\/.*$/gm, '') // JSON with comments
    .replace(/:\u00a0/g, ': '); // as pasted from a web page
  if (text.trim() === '') throw new FileError(file, undefined, 'the file is empty');
  const document = yaml().parseDocument(text, { merge: true, prettyErrors: false });
  const problem = document.errors[0] ?? document.warnings[0];
  if (problem)
    throw new FileError(file, lineAt(text, problem.pos[0]), `not valid JSON or YAML: ${problem.message}`);
  yaml().visit(document, {
    Scalar(_, node) {
      // YAML 1.2 reads 0640 as six hundred and forty; the options that take it know better.
      if (typeof node.value === 'number' && /^0\d+$/.test(node.source ?? '')) node.value = node.source;
    },
  });
  return document.toJS({ maxAliasCount: 100 });
}

const VARIABLE = /\$(\$?)\{(\w+)(?::-([^}]*))?\}/g;

/** Fills in `${NAME}` and `${NAME:-default}` after parsing, so a variable's text never becomes structure. */
export function expand(value: unknown, where: string, depth = 0): unknown {
  if (depth > LIMITS.depth) throw new TypeError(`${where}: nested more than ${LIMITS.depth} deep`);
  if (typeof value === 'string') {
    return value.replace(VARIABLE, (all, escape: string, name: string, fallback: string | undefined) => {
      if (escape) return all.slice(1);
      const found = process.env[name] || (fallback ?? process.env[name]);
      if (found !== undefined) return found;
      throw new TypeError(`${where}: the environment has no ${name}; set it, or write \${${name}:-default}`);
    });
  }
  if (Array.isArray(value)) return value.map((item, index) => expand(item, `${where}[${index}]`, depth + 1));
  if (!isPlain(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, expand(item, `${where}.${key}`, depth + 1)]),
  );
}

/** Data, as opposed to a stream or a pattern in a configuration that is an object. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
