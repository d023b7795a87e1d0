export { dispatchers } from './dispatch/registry';
export { Message } from './message/message';
export { ReportError } from './entry/report-error';
export { textdomain } from './report/domain';
export {
  report,
  capture,
  __,
  __x,
  __n,
  __nx,
  __xn,
  __p,
  __px,
  __np,
  __npx,
  __mf,
  N__,
  N__n,
  N__w,
} from './report/default-domain';

export type { FileDispatcher } from './backends/file/options';
export type { Backend, Dispatcher, DispatcherOptions, Filter } from './dispatch/dispatcher';
export type { Entry } from './entry/entry';
export type { ReportOptions } from './entry/options';
export type { Mode } from './entry/modes';
export type { Accept, Reason } from './entry/reasons';
export type { Reporter } from './report/reporter';
export type { TryOptions, TryResult } from './report/try';
export type { Domain } from './report/domain';
export type { Translator } from './translate/translator';
