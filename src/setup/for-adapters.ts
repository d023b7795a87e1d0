// All that the adapters may take from inside the library. For everything else they use the public API.
export { checkAccept, type ReasonSet } from '../entry/reasons';
export { otelRecordOf } from '../format/otel';
export { RequestScope } from '../report/request-scope';
export { callable, type Check, checkOptions, integer, isRecord, refuse } from '../support/check';
export { lazy } from '../support/lazy';
export { LIMITS } from '../support/limits';
export { platform } from '../support/platform';
export { processLocale } from '../support/process-locale';
export { isThenable } from '../support/wait';
export { closestLocales, meaningOf } from '../translate/closest';
