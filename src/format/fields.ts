// The option `fields`, and how a key that is not the format's own is kept from shadowing one that is.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import type { ReasonSet } from '../entry/reasons';
import { cached } from '../support/cache';
import type { Piece } from '../value/bytes';
import { finish, giveBack, type JsonWriter, takeWriter } from '../value/json';
import type { Secrets } from '../value/secrets';
import type { Values } from '../value/values';

/** What a format can work with before its first record. */
export interface FormatSetup {
  readonly fields: Values;
  readonly secrets: Secrets;
  /** The reasons for which the dispatcher asks for the location, whatever its mode. */
  readonly location: ReasonSet;
}

/** Makes the record for a report, newline included. */
export interface Format {
  (entry: Entry, detail: Detail): string;
  /** A JSON format can leave the record as bytes, in a writer that the caller gives back. */
  readonly toWriter?: (entry: Entry, detail: Detail) => JsonWriter;
}

/** Writes one record of a JSON format, newline included. */
export type WriteRecord = (writer: JsonWriter, entry: Entry, detail: Detail) => void;

/** Puts `_` before each of the names `own`, also where it has some already, so that no two keys end up alike. */
export function avoiding(own: readonly string[]): (key: string) => string {
  const stem = (key: string): string => key.replace(/^_+/, '');
  return cached((key) =>
    own.some((name) => stem(name) === stem(key) && key.endsWith(name)) ? `_${key}` : key,
  );
}

/** The name for a key of the context, if a mask makes it equal to that of a value. */
export const asContextKey = (key: string): string => `${key} (context)`;

/** The fields as JSON data without secrets. */
export function fieldsData(fields: Values, secrets: Secrets): Values {
  const writer = takeWriter(secrets, undefined, 'fields');
  writer.members(fields);
  writer.close(0, false);
  return JSON.parse(finish(writer)) as Values;
}

/** `,"key":value` for each field, beside a format's `own` names. */
export function fieldBytes(fields: Values, secrets: Secrets, own: readonly string[]): Piece {
  const writer = takeWriter(secrets, undefined, 'fields');
  writer.members(fields, undefined, avoiding(own));
  const bytes = writer.out.since(0);
  giveBack(writer);
  return bytes;
}
