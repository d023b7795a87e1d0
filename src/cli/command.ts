import { escapeText } from '../support/escape';

export interface Command {
  readonly help: string;
  /** Returns the exit code. Throws a TypeError for a wrong command line. */
  run(args: string[]): number | Promise<number>;
}

export const OK = 0;
/** The files have faults. */
export const FAILED = 1;
/** The command line has. */
export const USAGE = 2;

export function say(text: string): void {
  process.stdout.write(`${escapeText(text)}\n`);
}

export function complain(text: string): void {
  process.stderr.write(`${escapeText(text)}\n`);
}

/** An option that may be repeated, or hold a comma list. */
export function listOf(values: readonly string[] | undefined): string[] {
  return (values ?? [])
    .flatMap((value) => value.split(','))
    .map((value) => value.trim())
    .filter(Boolean);
}
