export { ReportError } from './entry';
