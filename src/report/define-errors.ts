import { ReportError } from '../entry/entry';
import { REPORT_OPTIONS } from '../entry/options';
import { DEFAULT_DOMAIN } from '../message/ambient';
import type { Family, MessageOptions } from '../message/family';
import { Message } from '../message/message';
import type { AnyValues, ValueNames, ValuesThen } from '../message/placeholders';
import { checkOptions, record, refuse, text } from '../support/check';

/** One error, as `defineErrors()` takes it. */
export interface ErrorDefinition {
  /** What went wrong: a template, which is translated for each reader. */
  readonly message: string;
  /** What to do about it: a template with the same values, also translated. Default: none. */
  readonly hint?: string;
  /** The address of a page that explains the error. It is the `type` in problem JSON. Default: none. */
  readonly link?: string;
  /** The status of the answer, from 400 to 599, if the error ends a web request. Default: by the reason. */
  readonly httpStatus?: number;
}

/** A ReportError that is known to have this code, and values of these names. */
export interface CodedError<Code extends string, Names extends string> extends ReportError {
  code: Code;
  values: { readonly [Name in Names]: unknown };
}

type Definitions = Readonly<Record<string, ErrorDefinition>>;
type Templates<Definition> = Extract<Definition[keyof Definition & ('message' | 'hint')], string>;

/** The errors with these codes, as a union that a `switch` on `code` takes apart. */
type ErrorOf<All, Code extends keyof All> = Code extends string | number
  ? CodedError<`${Code}`, ValueNames<Templates<All[Code]>>>
  : never;

/** What `defineErrors()` returns: for each code, a function that makes its Message. */
export type Errors<All> = {
  readonly [Code in keyof All]: {
    <V = unknown>(...args: ValuesThen<Templates<All[Code]>, MessageOptions, V>): Message;
    /** Whether what was caught is this error. */
    readonly is: (caught: unknown) => caught is ErrorOf<All, Code>;
  };
} & {
  /** Whether what was caught is one of these errors. */
  readonly is: (caught: unknown) => caught is ErrorOf<All, keyof All>;
};

/** Makes the compiler refuse a misspelt member, which it does not do by itself for an inferred type. */
type Exact<All> = {
  readonly [Code in keyof All]: Record<Exclude<keyof All[Code], keyof ErrorDefinition>, never>;
};

/** The type of `defineErrors()`. */
export type DefineErrors = <const All extends Definitions>(definitions: All & Exact<All>) => Errors<All>;

const MEMBERS = { message: text, hint: text, link: text, httpStatus: REPORT_OPTIONS.httpStatus };

type Guard = (caught: unknown) => boolean;

function defineError(
  domain: string,
  { __x }: Pick<Family, '__x'>,
  code: string,
  definition: unknown,
): { is: Guard } {
  const where = `defineErrors: ${code}`;
  const { message: given, ...rest } = checkOptions(definition, MEMBERS, where);
  const source = text(given, `${where}.message`);
  const details = { code, ...rest };
  // Of a class instance, a message keeps the getters that its template names. The hint's count too.
  const bothTemplates = `${source}\n${details.hint ?? ''}`;

  const make = (given?: AnyValues, options?: MessageOptions): Message => {
    const { values, extras } = __x(bothTemplates, given, options);
    return new Message('gettext', source, values, domain, { ...extras, details });
  };

  /** It compares names and not objects, so that it also knows the errors of another installed copy. */
  function is(caught: unknown): boolean {
    if (!(caught instanceof ReportError)) return false;
    const { message } = caught.entry;
    if (message.domain !== domain || message.extras.details?.code !== code) return false;
    // Any package may use the default domain, so two of them may well have chosen the same code.
    return domain !== DEFAULT_DOMAIN || message.source === source;
  }

  // A program may forget to call it and log the function itself. The code then shows as its name.
  Object.defineProperty(make, 'name', { value: code });
  return Object.freeze(Object.assign(make, { is }));
}

/** The `defineErrors()` of a domain. */
export function createDefineErrors(domain: string, family: Pick<Family, '__x'>): DefineErrors {
  function defineErrors(definitions: unknown): object {
    const errors = Object.entries(record(definitions, 'defineErrors')).map(([code, definition]) => {
      if (code === 'is' || code === '') refuse('defineErrors', code, 'another code, such as NOT_FOUND');
      return [code, defineError(domain, family, code, definition)] as const;
    });
    const is: Guard = (caught) => errors.some(([, error]) => error.is(caught));
    // `is` is not enumerable, so that the keys are the codes.
    return Object.freeze(Object.defineProperty(Object.fromEntries(errors), 'is', { value: is }));
  }
  return defineErrors as DefineErrors;
}
