import type { Model } from 'messageformat' with { 'resolution-mode': 'import' };
import { variablesOf } from '../../message/content';
import { messageFormat } from '../../message/message-format';
import { messageFunctions, unknownOptions } from '../../message/messageformat-functions';
import { messageOf } from '../../value/values';

/** What stands in for a value that sets an option. Any other such option is left out. */
const SAMPLES: Record<string, string> = { currency: 'EUR', unit: 'meter', add: '1', subtract: '1' };
const NUMERIC = /^(number|integer|percent|offset)$/;
const NUMERIC_KEY = /^(zero|one|two|few|many|other|-?\d+(\.\d+)?)$/;

export function isValidMessageFormat(text: string): boolean {
  try {
    return Boolean(messageFormat().parseMessage(text));
  } catch {
    return false;
  }
}

/** The values that a text shows, itself or by a `.local`, as against those that only pick a variant. */
export function shownVariables(text: string): string[] {
  if (!isValidMessageFormat(text)) return [];
  const message = messageFormat().parseMessage(text);
  const origins = new Map<string, string | undefined>();
  const originOf = ({ arg }: { arg?: { type: string; name?: string } }): string | undefined =>
    arg?.name !== undefined && origins.has(arg.name) ? origins.get(arg.name) : arg?.name;
  for (const { name, value } of message.declarations) origins.set(name, originOf(value));
  const parts =
    message.type === 'select' ? message.variants.flatMap((variant) => variant.value) : message.pattern;
  return parts.flatMap((part) =>
    typeof part !== 'string' && part.type === 'expression' ? (originOf(part) ?? []) : [],
  );
}

/** What the functions say of their options. Every variant is tried, with a 1 for each value: it is also a date. */
function optionFaults(text: string): string[] {
  const { parseMessage, visit, MessageFormat } = messageFormat();
  const message = parseMessage(text);
  const faults: string[] = [];
  visit(message, {
    functionRef(call) {
      faults.push(...unknownOptions(call));
      const { options = {} } = call;
      for (const [name, { type }] of Object.entries(options)) {
        if (type !== 'variable') continue;
        if (Object.hasOwn(SAMPLES, name)) options[name] = { type: 'literal', value: SAMPLES[name] as string };
        else delete options[name];
      }
    },
  });
  const { declarations } = message;
  const pattern: Model.Pattern =
    message.type === 'message'
      ? message.pattern
      : [
          ...message.selectors.map((arg) => ({ type: 'expression' as const, arg })),
          ...message.variants.flatMap((variant) => variant.value),
        ];
  const names = variablesOf(text).map((name) => [name, 1]);
  new MessageFormat<string>(
    'en',
    { type: 'message', declarations, pattern },
    { functions: messageFunctions() },
  ).format(Object.fromEntries(names), (error) => faults.push(`invalid MessageFormat: ${messageOf(error)}`));
  return faults;
}

/** A plural category that was translated, such as `eins`, is never chosen. */
function keyFaults(message: Model.Message): string[] {
  if (message.type !== 'select') return [];
  const areNumeric = message.selectors.map(({ name }) =>
    NUMERIC.test(message.declarations.find((one) => one.name === name)?.value.functionRef?.name ?? ''),
  );
  return message.variants
    .flatMap(({ keys }) => keys.filter((_, index) => areNumeric[index]))
    .flatMap((key) => (key.type === 'literal' && !NUMERIC_KEY.test(key.value) ? [key.value] : []))
    .map((key) => `no number picks the variant "${key}"; use a number, zero, one, two, few, many or *`);
}

/** The texts that stand where a value could: `{name}` is valid, and shows "name". */
function literalsIn(text: string): string[] {
  const literals: string[] = [];
  if (isValidMessageFormat(text))
    messageFormat().visit(messageFormat().parseMessage(text), {
      expression: ({ arg }) => void (arg?.type === 'literal' && literals.push(arg.value)),
    });
  return literals;
}

export function messageFormatFaults(source: string, text: string): string[] {
  const { parseMessage, validate } = messageFormat();
  try {
    const { variables, functions } = validate(parseMessage(text));
    const [known, callable] = [variablesOf(source), Object.keys(messageFunctions())];
    const wide = (text.match(/[｛﹛]\s*\$[^｝﹜}]*.?/g) ?? []).filter((braces) => !source.includes(braces));
    const faults = [
      ...wide.map((braces) => `"${braces}" is shown as it is; write it with { and }`),
      ...[...variables]
        .filter((name) => !known.includes(name))
        .map((name) => `the source text has no placeholder {$${name}}`),
      ...[...functions]
        .filter((name) => !callable.includes(name))
        .map((name) => `unknown MessageFormat function :${name} (there are :${callable.join(', :')})`),
      ...literalsIn(text)
        .filter((name) => known.includes(name) && !literalsIn(source).includes(name))
        .map((name) => `{${name}} shows its own name; write {$${name}}`),
      ...keyFaults(parseMessage(text)),
    ];
    return faults.length > 0 ? faults : optionFaults(text);
  } catch (error) {
    return [`invalid MessageFormat: ${messageOf(error)}`];
  }
}
