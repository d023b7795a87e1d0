import type { IncomingHttpHeaders } from 'node:http';
import { remembering } from '../own';
import { parseDumper, stringifyDumper } from './dumper';
import type { Limits } from './limits';
import { negotiator } from './negotiate';
import { parseYaml, yaml } from './yaml';

/** Reads or writes one media type. What `parse` throws is answered with 400. */
export interface Serializer {
  parse?(text: string, limits: Limits): unknown;
  stringify?(data: unknown): string;
}

/** Media types, each with a serializer, the name of a built-in one, or `false` to remove it. */
export type SerializerMap = Readonly<Record<string, Serializer | 'json' | 'yaml' | 'dumper' | false>>;

/** So that every format shows the same data, and `toJSON()` can keep members out of all of them. */
const plain = (data: unknown): unknown => JSON.parse(JSON.stringify(data));

const BUILT_IN: Readonly<Record<string, Serializer>> = {
  json: { parse: (text) => JSON.parse(text) as unknown, stringify: (data) => JSON.stringify(data) },
  yaml: { parse: parseYaml, stringify: (data) => yaml().stringify(plain(data)) },
  dumper: { parse: parseDumper, stringify: (data) => stringifyDumper(plain(data)) },
};

const JSON_TYPE = 'application/json';
const DEFAULTS: SerializerMap = {
  [JSON_TYPE]: 'json',
  'text/x-json': 'json',
  'application/yaml': 'yaml',
  'text/x-yaml': 'yaml',
  'text/x-data-dumper': 'dumper',
  'text/html': 'yaml',
};

export function mediaTypeOf(contentType = ''): string {
  return (contentType.split(';', 1)[0] as string).trim().toLowerCase();
}

interface Writer {
  readonly contentType: string;
  readonly serializer: Serializer;
}

export class Serializers {
  readonly #byType = new Map<string, Serializer>();
  readonly #prefersContentType: boolean;
  readonly #choose = remembering((key) => this.#negotiate(...(key.split('\n') as [string, string?])));

  constructor(own: SerializerMap, prefersContentType: boolean) {
    this.#prefersContentType = prefersContentType;
    for (const [type, given] of [...Object.entries(DEFAULTS), ...Object.entries(own)]) {
      const serializer = typeof given === 'string' ? BUILT_IN[given] : given;
      if (serializer === false) this.#byType.delete(type.toLowerCase());
      else if (serializer?.parse || serializer?.stringify) this.#byType.set(type.toLowerCase(), serializer);
      else
        throw new TypeError(
          `serializers["${type}"]: use { parse, stringify }, "json", "yaml", "dumper" or false`,
        );
    }
  }

  find(type: string): Serializer | undefined {
    return this.#byType.get(type) ?? (type.endsWith('+json') ? this.#byType.get(JSON_TYPE) : undefined);
  }

  writerFor({ accept = '*/*', 'content-type': sent }: IncomingHttpHeaders): Writer {
    return this.#choose(sent === undefined ? accept : `${accept}\n${mediaTypeOf(sent)}`);
  }

  #negotiate(accept: string, sent = ''): Writer {
    // Among types that Accept likes equally, as with */*, the earlier one here wins.
    const offered = [...new Set([sent, JSON_TYPE, ...this.#byType.keys()])].filter(
      (type) => this.#byType.get(type)?.stringify,
    );
    const suffixed = accept.match(/application\/[\w.-]{1,100}\+json/gi) ?? [];
    const accepted =
      this.#prefersContentType && this.find(sent)?.stringify
        ? sent
        : negotiator({ accept }).mediaType([...offered, ...suffixed]);
    const chosen = accepted ?? offered[0] ?? JSON_TYPE;
    const type = this.#byType.has(chosen) ? chosen : JSON_TYPE;
    // Data never renders as a page.
    const contentType = `${type === 'text/html' ? 'text/plain' : type}; charset=utf-8`;
    return { contentType, serializer: this.#byType.get(type) ?? (BUILT_IN.json as Serializer) };
  }
}
