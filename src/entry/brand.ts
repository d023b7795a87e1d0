export { isEntry } from './entry';
