import { type Message, type Reporter, textdomain } from '../../src/index';

const domain = textdomain('reasonlog');

export const report: Reporter = domain.report;
export const { __, __x } = domain;

/** For the operator alone. */
export const NO_SESSION = 'no_session';

/** A request that is refused for what it is, with the status and the reasons that its client is told. */
export class Refusal extends Error {
  readonly status: number;
  readonly messages: readonly Message[];
  readonly headers: Readonly<Record<string, string>>;
  /** More members for the problem document. */
  readonly members: object;

  constructor(
    status: number,
    messages: readonly Message[],
    more: { headers?: Record<string, string>; members?: object } = {},
  ) {
    super(messages.map((message) => message.untranslated()).join('; '));
    this.status = status;
    this.messages = messages;
    this.headers = more.headers ?? {};
    this.members = more.members ?? {};
  }
}

export function malformed(problem: string): Refusal {
  return new Refusal(400, [__x('The request is malformed: {problem}', { problem: problem.slice(0, 200) })]);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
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
