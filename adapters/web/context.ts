import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Answer } from './answer';
import type { Fields } from './content/form';
import type { VisitorMessage } from './messages/item';

/** What every adapter gives a request. */
export interface Visit {
  readonly requestId: string;
  /** The visitor's language. Setting it holds for the rest of the request. */
  locale: string;
  /** Translates into the visitor's language, for templates. */
  readonly loc: (msgid: string, values?: object) => string;
  /** Takes the visitor's queued messages, this request's included. */
  messages(): Promise<VisitorMessage[]>;
  /** Runs `fn` in a try block, logs and queues what that held, and tells whether it succeeded. */
  process(fn: () => unknown): Promise<boolean>;
}

/** One request, as its handler sees it. */
export interface Context<Params = Record<string, unknown>> extends Visit {
  readonly params: Params;
  /** What each `*` and `**` matched, or a RegExp's groups. */
  readonly splat: readonly (string | string[])[];
  readonly query: Fields;
  /** The parsed body, unchecked. `undefined` without one. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as with JSON.parse, the caller knows its shape
  readonly body: any;
  /** What hooks hand to handlers. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the hook that fills it knows its shape
  readonly locals: Record<string, any>;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  /** Sets the status of the answer. */
  status(code: number): this;
  /** Default: a redirect's status that `status()` has set, else 302 for GET and HEAD, else 303. */
  redirect(url: string | URL, status?: number): Answer;
  /** JSON, whatever the client accepts. */
  json(data: unknown): Answer;
  /** A page that the application has made, and escaped. */
  html(page: string): Answer;
  /** The page that the `render` option makes of `data`, the visitor's messages and `loc`. */
  render(template: string, data?: object): Promise<Answer>;
}
