export { dispatchers } from './dispatch/registry';
export { Message } from './message/message';
export { ReportError } from './report/report-error';
export { textdomain } from './translate/domain';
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
} from './translate/default-domain';

export type { FileDispatcher } from './backends/file/options';
export type { Backend, Dispatcher, DispatcherOptions, Filter } from './dispatch/dispatcher';
export type { Entry, ReportOptions } from './report/entry';
export type { Mode } from './report/modes';
export type { Accept, Reason } from './report/reasons';
export type { Reporter } from './report/reporter';
export type { TryOptions, TryResult } from './report/try';
export type { Domain } from './translate/domain';
export type { Translator } from './translate/translator';
