// What "reasonlog" and "reasonlog/core" have in common.
export { __mf } from '../message/mf';
export { Message } from '../message/restore';
export { ReportError } from '../entry/entry';
export { textdomain } from '../report/domain';
export {
  report,
  defineErrors,
  __,
  __x,
  __n,
  __nx,
  __xn,
  __p,
  __px,
  __np,
  __npx,
  N__,
  N__n,
  N__w,
} from '../report/default-domain';

export type { CoreConsoleOptions } from '../backends/browser-console';
export type { CallbackOptions } from '../backends/callback';
export type { HttpOptions } from '../backends/http/http';
export type { HostLogger, LoggerTypeOptions } from '../backends/logger';
export type { Backend, BackendFactory, BackendHost, BackendTraits, TypeOptions } from '../dispatch/backend';
export type { Dispatcher, DispatcherOptions, DispatcherStats, Filter } from '../dispatch/dispatcher';
export type { ConfigureOptions, Dispatchers, OpenOptions } from '../dispatch/registry';
export type { Entry } from '../entry/entry';
export type { Location } from '../entry/locations';
export type { Mode, ModeName } from '../entry/modes';
export type { EntryChanges, Overrides, ReportErrorOptions, ReportOptions } from '../entry/options';
export type { Provider } from '../entry/provided';
export type { Accept, Reason, ReasonName } from '../entry/reasons';
export type { EntryData } from '../format/data';
export type { Count, Family, MessageOptions } from '../message/family';
export type { Modifier } from '../message/modifiers';
export type { AnyValues, ValueNames, ValuesFor, ValuesThen } from '../message/placeholders';
export type { StoredMessage } from '../message/stored';
export type { CodedError, DefineErrors, ErrorDefinition, Errors } from '../report/define-errors';
export type { Domain, DomainOptions } from '../report/domain';
export type { CaughtBy, Only } from '../report/only';
export type { FatalMethod, ReportMethod, Reporter } from '../report/reporter';
export type { ScopeOptions } from '../report/scope';
export type { TryOptions } from '../report/try';
export type { Outcome, Tried, TryResult } from '../report/try-result';
export type { StandardSchema, Validated } from '../report/validate';
export type { TranslationRequest, Translator } from '../translate/translator';
export type { RedactOption } from '../value/redact-rules';
export type { AddSerializer } from '../value/serializers';
export type { Values } from '../value/values';
