// The secrets in an error's message. Its stack starts with a copy of the message as it was at first.
import { LIMITS } from '../support/limits';
import { hasBrand } from '../support/shared';
import { CENSOR, withoutPasswords } from './credentials';
import type { Renderable, Values } from './values';

export const REPORT_ERROR = Symbol.for('reasonlog.error');

/** The report that a ReportError stands for. */
export interface Report {
  readonly message: Renderable;
  readonly locale: string | undefined;
  readonly context: Values;
}

export function reportOf(error: object): Report | undefined {
  return hasBrand(error, REPORT_ERROR) ? (error as { entry?: Report }).entry : undefined;
}

/** The frames of the record's stack under a new first line. Lines of the message that look like frames are left out. */
export function stackUnder(shown: unknown, { type, name, message, stack }: Values): unknown {
  if (typeof stack !== 'string') return stack;
  const start = typeof message === 'string' ? stack.indexOf(message) : -1;
  const isInHeading = start >= 0 && !stack.slice(0, start).includes('\n');
  const rest = isInHeading ? stack.slice(start + (message as string).length) : stack;
  const frames = rest.split('\n', LIMITS.breadth).filter((line) => /^\s+at /.test(line));
  return [`${String(type ?? name)}: ${typeof shown === 'string' ? shown : CENSOR}`, ...frames].join('\n');
}

/** Clients put a request's whole URL in the message. */
export function withoutUrlPasswords(text: unknown): unknown {
  return typeof text === 'string' ? withoutPasswords(text) : text;
}

export function withoutLibraryFrames(stack: string): string {
  return stack.replace(/\n +at (?:.*node_modules[/\\]|(?:.* \()?node:).*/g, '');
}
