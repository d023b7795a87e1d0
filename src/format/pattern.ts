// A line pattern: a template, with the modifiers of any other, over the parts of a record.
import type { Entry } from '../entry/entry';
import type { Detail } from '../entry/modes';
import { DEFAULT_DOMAIN } from '../message/ambient';
import { Message, NO_EXTRAS } from '../message/message';
import { compile, type Slot } from '../message/template';
import { type Check, refuse } from '../support/check';
import { escapeText } from '../support/escape';
import { toJson } from '../value/json';
import type { Values } from '../value/values';
import { isoTime } from './clock';
import { dataOf } from './data';
import { fieldsData, type Format } from './fields';
import type { Recipe } from './format';
import { memberAt } from './paths';
import type { TextStyle } from './style';
import { formatText } from './text';

const PARTS = [
  'time',
  'level',
  'reason',
  'pid',
  'hostname',
  'domain',
  'msg',
  'message',
  'text',
  'tags',
  'file',
  'line',
  'function',
  'code',
  'hint',
  'field',
];
const RECORDS = ['values', 'context', 'fields', 'err'];

export const checkPattern: Check<string> = (value, where) => {
  const { head, slots } = compile(value as string);
  const isKnown = ({ key, path }: Slot): boolean => PARTS.includes(key) || RECORDS.includes(path[0]);
  const unknown = slots.find((slot) => !isKnown(slot))?.written;
  // Braces that are no placeholder are text, but around a name they are a slip.
  const broken = /\{\s*[a-z][^{}]*\}?/i.exec([head, ...slots.map(({ tail }) => tail)].join(' '))?.[0];
  if (slots.length > 0 && !unknown && !broken) return value as string;
  const names = [...PARTS, ...RECORDS.map((name) => `${name}.KEY`)].map((name) => `{${name}}`).join(', ');
  return refuse(where, unknown ?? broken ?? value, `${names}, with or without modifiers`);
};

function escaped(value: unknown): unknown {
  if (typeof value === 'string') return escapeText(value);
  return typeof value === 'object' ? escapeText(toJson(value)) : (value ?? '');
}

export function patternFormat(pattern: string, recipe: Recipe): Format {
  const { style, secrets } = recipe;
  const time = recipe.time || isoTime;
  const source = pattern.replace(/\r?\n$/, '');
  const { slots, names } = compile(source);
  const fields = fieldsData(recipe.fields, secrets);
  const bare: TextStyle = { ...style, label: () => '', color: false, fields: '' };
  const unlabelledText = (entry: Entry, detail: Detail): string =>
    formatText(entry, names.has('file') ? { ...detail, location: 0 } : detail, bare).slice(0, -1);

  return (entry, detail) => {
    const json = dataOf(entry, style.locale, secrets) as unknown as Values;
    const data = {
      ...json,
      ...(json.location as Values | undefined),
      function: entry.location?.name && secrets.text(entry.location.name),
      time: time(entry.milliseconds),
      message: json.msg,
      tags: (json.tags as string[] | undefined)?.join(','),
      fields,
    };
    const shown = slots.map((slot) => [
      slot.key,
      slot.key === 'text' ? unlabelledText(entry, detail) : escaped(memberAt(data, slot.key)),
    ]);
    return `${new Message('template', source, Object.fromEntries(shown) as Values, DEFAULT_DOMAIN, NO_EXTRAS).render('C')}\n`;
  };
}
