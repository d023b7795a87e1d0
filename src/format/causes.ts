import type { Location } from '../entry/locations';
import { parseStack } from '../entry/locations';
import { LIMITS } from '../support/limits';
import { show } from '../value/show';
import { cut, isError, NO_VALUES, read } from '../value/values';
import { errorType } from '../value/view';
import { escapeText } from './escape';

const MOST_CAUSES = 100;
const AUDIENCE = { locale: undefined, context: NO_VALUES, join: ', ' };

/** A cause and all behind it, depth first, each once. `more` says whether some were left out. */
function allCauses(cause: unknown): { causes: unknown[]; more: boolean } {
  const causes = new Set<unknown>();
  const waiting = [cause];
  while (waiting.length > 0 && causes.size < MOST_CAUSES) {
    const next = waiting.pop();
    if (next == null || causes.has(next)) continue;
    causes.add(next);
    if (!isError(next)) continue;
    const errors = read(next, 'errors');
    waiting.push(
      read(next, 'cause'),
      ...(Array.isArray(errors) ? errors.slice(0, MOST_CAUSES).reverse() : []),
    );
  }
  return { causes: [...causes], more: waiting.some((next) => next != null && !causes.has(next)) };
}

function describe(cause: unknown): string {
  return show(cause, AUDIENCE) || (isError(cause) ? errorType(cause) : '""');
}

/** `; ` and the message of each cause. One that only repeats `text`, as a reported Error does, is left out. */
export function causeText(cause: unknown, text: string): string {
  const { causes, more } = allCauses(cause);
  const messages = causes.map((one) => escapeText(cut(describe(one), LIMITS.text / causes.length)));
  if (messages[0] === text) messages.shift();
  if (more) messages.push('…[more causes]');
  return messages.map((message) => `; ${message}`).join('');
}

export function frameLine({ file, line, column }: Location, indent = '  '): string {
  return `\n${indent}at ${escapeText(`${file}:${line}${column === undefined ? '' : `:${column}`}`)}`;
}

/** The stack of each cause that has one. */
export function causeStacks(cause: unknown): string {
  const errors = allCauses(cause).causes.filter(isError);
  return errors
    .map((error) => {
      const title = escapeText(`${errorType(error)}: ${cut(show(error, AUDIENCE), 200)}`);
      const frames = parseStack(read(error, 'stack')).map((frame) => frameLine(frame, '    '));
      return `\n  caused by ${title}${frames.join('')}`;
    })
    .join('');
}
