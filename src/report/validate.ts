import { OWN_DOMAIN } from '../dispatch/announce';
import { ReportError } from '../entry/entry';
import type { Boundary } from '../entry/locations';
import type { Origin } from '../entry/origin';
import { Message } from '../message/message';
import { refuse } from '../support/check';
import { isThenable } from '../support/wait';
import { isObject, NO_VALUES, type Values } from '../value/values';
import { sendMessage } from './send';

type Issue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};

type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of [Standard Schema](https://standardschema.dev) that `report.validate()` uses. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (input: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

type OutputOf<S> = S extends StandardSchema<infer Output> ? Output : never;
type Asynchronous = { async: true } | { '~standard': { validate: (input: unknown) => Promise<unknown> } };

/** The schema's value, or a promise of it if the schema's type says that it is asynchronous. */
export type Validated<S> = S extends Asynchronous ? Promise<OutputOf<S>> : OutputOf<S>;

const MOST_MISTAKES = 100;
const INVALID = { code: 'INVALID', httpStatus: 400 };

/** `lines.1.price`. It ends at a step that has no name, such as an item of a Set or a Map's key that is an object. */
function fieldOf({ path }: Issue): string | undefined {
  const names: string[] = [];
  for (const step of path ?? []) {
    const key: unknown = isObject(step) ? step.key : step;
    if (key === undefined || typeof key === 'object' || typeof key === 'function') break;
    names.push(String(key));
  }
  return names.length > 0 ? names.join('.') : undefined;
}

function summaryOf(count: number): Message {
  const own = (text: string, values: Values): Message =>
    new Message('gettext', text, values, OWN_DOMAIN, { details: INVALID });
  if (count === 0) return own('The input is not valid', NO_VALUES);
  if (count === 1) return own('The input has one mistake', NO_VALUES);
  if (count <= MOST_MISTAKES) return own('The input has {count} mistakes', { count });
  return own('The input has {count} mistakes ({omitted} not listed)', {
    count,
    omitted: count - MOST_MISTAKES,
  });
}

/** Of an issue only the text and the path are reported, since its other members hold the input. */
function conclude(origin: Origin, verdict: Verdict<unknown>, boundary: Boundary): unknown {
  if (!isObject(verdict)) refuse("report.validate: the schema's result", verdict, '{ value } or { issues }');
  if (!verdict.issues) return verdict.value;
  const issues = Array.from(verdict.issues);
  for (const issue of issues.slice(0, MOST_MISTAKES)) {
    const details = { field: fieldOf(issue) };
    const message = new Message('verbatim', String(issue.message), NO_VALUES, origin.gate.domain, {
      details,
    });
    sendMessage(origin, 'MISTAKE', boundary, message);
  }
  throw new ReportError(sendMessage(origin, 'ERROR', boundary, summaryOf(issues.length)), boundary);
}

/** `report.validate()`, for the reporter that `this` stands for. */
export function validate(this: Origin, schema: StandardSchema, input: unknown): unknown {
  const standard = (schema as Partial<StandardSchema> | undefined)?.['~standard'];
  if (typeof standard?.validate !== 'function')
    refuse('report.validate', schema, 'a Standard Schema, as zod, valibot and arktype make');
  const verdict = standard.validate(input);
  if (!isThenable(verdict)) return conclude(this, verdict, validate);
  const concludeLater = (settled: Verdict<unknown>): unknown => conclude(this, settled, concludeLater);
  return Promise.resolve(verdict).then(concludeLater);
}
