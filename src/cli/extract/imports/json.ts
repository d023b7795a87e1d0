import fs from 'node:fs';
import path from 'node:path';
import { readSource } from '../source';

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g;

export type Json = Readonly<Record<string, unknown>>;

/** Reads a file of settings, or gives nothing if it is missing or broken. */
export type ReadJson = (file: string) => Json | undefined;

export function objectOf(value: unknown): Json {
  return typeof value === 'object' && value !== null ? (value as Json) : {};
}

/** The strings in a value, at any depth and in order: in a list, or under each condition of an export. */
export function stringsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(objectOf(value)).flatMap(stringsIn);
}

/** Comments and trailing commas are allowed, as in tsconfig.json. */
export function parseJson(file: string): Json {
  const text = readSource(file).replace(STRING_OR_COMMENT, '$1').replace(STRING_OR_LAST_COMMA, '$1');
  return objectOf(JSON.parse(text.trim() || '{}'));
}

/** What a table such as `paths` or `exports` gives for a name: by its exact key, or the most specific `*`. */
export function targetsIn(table: Json, name: string): string[] {
  if (Object.hasOwn(table, name)) return stringsIn(table[name]);
  const [start, end] =
    Object.keys(table)
      .map((key) => key.split('*'))
      .filter(
        ([head = '', tail]) =>
          tail !== undefined && name.startsWith(head) && name.slice(head.length).endsWith(tail),
      )
      .sort(([a = '', c = ''], [b = '', d = '']) => b.length - a.length || d.length - c.length)[0] ?? [];
  if (start === undefined || end === undefined) return [];
  const middle = name.slice(start.length, name.length - end.length);
  return stringsIn(table[`${start}*${end}`]).map((target) => target.replaceAll('*', () => middle));
}

export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

/** A folder and all above it, nearest first. */
export function upFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...upFrom(parent)];
}
