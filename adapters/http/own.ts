import type { Message, Reporter } from '../../src/core';
import { textdomain } from '../../src/index';
import { isThenable } from '../../src/setup/for-adapters';
import type { AnswerHeaders } from './headers';

const domain = textdomain('reasonlog');

export const report: Reporter = domain.report;
export const { __, __x } = domain;

/** For the operator alone. */
export const NO_SESSION = 'no_session';

interface RefusalDetails {
  headers?: AnswerHeaders;
  /** More members for the problem document. */
  members?: object;
  /** For each message, the input that it is about. */
  fields?: readonly string[];
  /** What the log says, where that is not what the client is told. */
  logged?: string;
  cause?: unknown;
  /** It was not made for clients, so it may be the program that is wrong. */
  isSuspect?: boolean;
}

/** A request that is refused for what it is, with the status and the reasons that its client is told. */
export class Refusal extends Error {
  readonly status: number;
  readonly messages: readonly Message[];
  readonly details: RefusalDetails;

  constructor(status: number, messages: readonly Message[], details: RefusalDetails = {}) {
    super(details.logged ?? messages.map((message) => message.untranslated()).join('; '));
    this.status = status;
    this.messages = messages;
    this.details = details;
  }
}

/** `logged` is for a problem that may quote the body. */
export function malformed(problem: string, logged?: string): Refusal {
  const message = __x('The request is malformed: {problem}', { problem: problem.slice(0, 200) });
  return new Refusal(400, [message], { logged });
}

/** Goes on at once, unless there is a promise to wait for. */
export function then<T, U>(result: T | PromiseLike<T>, next: (value: T) => U): U | PromiseLike<U> {
  return isThenable(result) ? (result as PromiseLike<T>).then(next) : next(result as T);
}

export function checkNames(options: object, names: readonly string[], where: string): void {
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${where}: unknown option "${unknown}"; use ${names.join(', ')}`);
}

/** Remembers answers for header values, of which real clients send few. */
export function remembering<T>(compute: (header: string) => T): (header: string) => T {
  const known = new Map<string, T>();
  return (header) => {
    if (known.has(header)) return known.get(header) as T;
    const answer = compute(header);
    if (known.size >= 500) known.clear();
    if (header.length <= 500) known.set(header, answer);
    return answer;
  };
}
