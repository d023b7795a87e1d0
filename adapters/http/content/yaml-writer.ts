// YAML in the small part of the language that Perl's YAML.pm reads as other parsers do: block style, each scalar
// on one line, and only the escapes that both know.

/** Text that no parser takes for a number, a boolean, null or syntax, by YAML 1.1 or 1.2. */
const PLAIN =
  /^(?!(?:true|false|null|yes|no|on|off|y|n)$|e[-+]?\d+$)[\p{L}_/<](?:[\p{L}\p{N}_./<>@()-]| (?=[\p{L}\p{N}]))*$/iu;
const LETTERS: Readonly<Record<string, string>> = { '\n': 'n', '\t': 't', '\r': 'r', '\\': '\\' };
/** A longer key has to be announced with `?`. */
const LONGEST_KEY = 1_000;

function quote(text: string): string {
  if (text.length < 200 && PLAIN.test(text) && text !== '<<') return text;
  // A colon is escaped too: YAML.pm would take a list's item with `": ` in it for a mapping.
  const escaped = text.replace(/[\x00-\x1f\x7f-\x9f"\\]|(?<="\s?):/g, (character) => {
    return `\\${LETTERS[character] ?? `x${character.charCodeAt(0).toString(16).padStart(2, '0')}`}`;
  });
  return `"${escaped.replace(/[\ud800-\udfff\ufffe\uffff]/gu, (character) => `\\u${character.charCodeAt(0).toString(16)}`)}"`;
}

/** `undefined` for a collection that has members. */
function scalar(value: unknown, isPerl: boolean): string | undefined {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean' && isPerl) return `!!perl/scalar:JSON::PP::Boolean ${Number(value)}`;
  if (typeof value !== 'object') return String(value);
  if (value === null) return '~';
  if (Object.keys(value).length > 0) return undefined;
  return Array.isArray(value) ? '[]' : '{}';
}

function block(collection: object, indent: string, isPerl: boolean): string {
  const isList = Array.isArray(collection);
  const lines = Object.entries(collection).map(([name, value]: [string, unknown]) => {
    const key = isList ? '' : quote(name);
    const lead = isList ? '-' : key.length > LONGEST_KEY ? `? ${key}\n${indent}:` : `${key}:`;
    const text = scalar(value, isPerl);
    if (text !== undefined) return `${indent}${lead} ${text}\n`;
    const inner = block(value as object, `${indent}  `, isPerl);
    // A list's mapping starts on the dash's line, as people write it, wherever YAML.pm follows that.
    return isList && /^ *\w+:/.test(inner) ? `${indent}- ${inner.trimStart()}` : `${indent}${lead}\n${inner}`;
  });
  return lines.join('');
}

/** `data` is what JSON can hold. `isPerl` tags booleans as JSON::PP's. */
export function stringifyYaml(data: unknown, isPerl = false): string {
  const text = scalar(data, isPerl);
  return text === undefined ? block(data as object, '', isPerl) : `--- ${text}\n`;
}
