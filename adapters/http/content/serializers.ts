import { remembering } from '../own';
import type { RequestHeaders } from '../request';
import { stringifyDumper } from './dumper-writer';
import type { Limits } from './limits';
import { bestType } from './negotiate';
import { stringifyYaml } from './yaml-writer';

/** Reads or writes one media type. What `parse` throws is answered with 400. */
export interface Serializer {
  parse?(text: string, limits: Limits): unknown;
  stringify?(data: unknown): string;
}

/** Media types, each with a serializer, the name of a built-in one, or `false` to remove it. */
export type SerializerMap = Readonly<Record<string, Serializer | 'json' | 'yaml' | 'dumper' | false>>;

/** So that every format shows the same data, and `toJSON()` can keep members out of all of them. */
const plain = (data: unknown): unknown => JSON.parse(JSON.stringify(data));

const json: Serializer = {
  parse: (text) => JSON.parse(text) as unknown,
  stringify: (data) => JSON.stringify(data),
};
// web/body/parsers.ts reads these three. `perlYaml` is written as YAML is, and read as YAML.pm writes it.
export const yaml: Serializer = { stringify: (data) => stringifyYaml(plain(data)) };
export const perlYaml: Serializer = { ...yaml };
export const dumper: Serializer = { stringify: (data) => stringifyDumper(plain(data)) };
const BUILT_IN: Readonly<Record<string, Serializer>> = { json, yaml, dumper };

const taggingYaml: Serializer = { stringify: (data) => stringifyYaml(plain(data), true) };
const WITH_PERL_BOOLEANS = new Map<Serializer, Serializer>([
  [yaml, taggingYaml],
  [perlYaml, taggingYaml],
  [dumper, { stringify: (data) => stringifyDumper(plain(data), true) }],
]);

/** The same format, for a client that has JSON::PP's booleans. */
export function withPerlBooleans(serializer: Serializer): Serializer {
  return WITH_PERL_BOOLEANS.get(serializer) ?? serializer;
}

const JSON_TYPE = 'application/json';
const DEFAULTS: SerializerMap = {
  [JSON_TYPE]: 'json',
  'text/x-json': 'json',
  'application/yaml': 'yaml',
  'application/x-yaml': 'yaml',
  'text/x-yaml': perlYaml,
  'text/x-data-dumper': 'dumper',
  'text/html': 'yaml',
  'text/plain': { parse: (text) => text },
};

export function mediaTypeOf(contentType = ''): string {
  return (contentType.split(';', 1)[0] as string).trim().toLowerCase();
}

/** Data never renders as a page. */
function labelOf(type: string): string {
  return `${type === 'text/html' ? 'text/plain' : type}; charset=utf-8`;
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

  /** For a Content-Type that a handler has set; `undefined` if nothing writes it. */
  writerOf(contentType: string): Writer | undefined {
    const type = mediaTypeOf(contentType);
    const serializer = this.find(type);
    if (!serializer?.stringify) return undefined;
    return { contentType: type === 'text/html' ? labelOf(type) : contentType, serializer };
  }

  /** A JSON type that a handler has set stays. */
  jsonWriter(ownType: unknown): Writer {
    const isJson = typeof ownType === 'string' && mediaTypeOf(ownType).endsWith('json');
    const own = this.#byType.get(JSON_TYPE);
    return { contentType: isJson ? ownType : labelOf(JSON_TYPE), serializer: own?.stringify ? own : json };
  }

  writerFor({ accept = '*/*', 'content-type': sent }: RequestHeaders): Writer {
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
        : bestType(accept, [...offered, ...suffixed]);
    const chosen = accepted ?? offered[0] ?? JSON_TYPE;
    const type = this.#byType.has(chosen) ? chosen : JSON_TYPE;
    return { contentType: labelOf(type), serializer: this.#byType.get(type) ?? json };
  }
}
