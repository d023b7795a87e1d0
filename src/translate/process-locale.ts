export { holdProcessLocale, processLocale } from '../support/process-locale';
