import { messageFormat, messageFormatFunctions, variablesOf } from '../../message/message-format';
import { messageOf } from '../../value/values';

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

export function messageFormatFaults(source: string, text: string): string[] {
  const { parseMessage, validate } = messageFormat();
  try {
    const { variables, functions } = validate(parseMessage(text));
    const [known, callable] = [variablesOf(source), messageFormatFunctions()];
    const wide = (text.match(/[｛﹛]\s*\$[^｝﹜}]*.?/g) ?? []).filter((braces) => !source.includes(braces));
    return [
      ...wide.map((braces) => `"${braces}" is shown as it is; write it with { and }`),
      ...[...variables]
        .filter((name) => !known.includes(name))
        .map((name) => `the source text has no placeholder {$${name}}`),
      ...[...functions]
        .filter((name) => !callable.includes(name))
        .map((name) => `unknown MessageFormat function :${name} (there are :${callable.join(', :')})`),
    ];
  } catch (error) {
    return [`invalid MessageFormat: ${messageOf(error)}`];
  }
}
