function quote(text: string): string {
  if (/^[\x20-\x7e]*$/.test(text)) return `'${text.replace(/['\\]/g, '\\$&')}'`;
  const hex = (character: string): string => `\\x{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(/["\\$@]/g, '\\$&').replace(/[^\x20-\x7e]/gu, hex)}"`;
}

function dump(value: unknown, indent: string, hasJsonPP: boolean): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean' && hasJsonPP)
    return `bless( do{\\(my $o = ${Number(value)})}, 'JSON::PP::Boolean' )`;
  if (typeof value === 'boolean') return value ? '!!1' : '!!0';
  if (typeof value !== 'object') return String(value);
  if (value === null) return 'undef';
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) => `\n${inner}${isList ? '' : `${quote(key)} => `}${dump(item, inner, hasJsonPP)}`,
  );
  const body = lines.length > 0 ? `${lines.join(',')}\n${indent}` : '';
  return isList ? `[${body}]` : `{${body}}`;
}

/** `data` is what JSON can hold. `hasJsonPP` writes that module's booleans, of which even false is true without it. */
export function stringifyDumper(data: unknown, hasJsonPP = false): string {
  return `$VAR1 = ${dump(data, '', hasJsonPP)};\n`;
}
