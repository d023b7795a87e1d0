/**
 * The type `logger` hides a function under this key in each record that it hands on. Should the record come back
 * to `createLogger()`, by whatever way and however much later, that is called in place of a second report.
 */
export const ON_RETURN = Symbol.for('reasonlog.onReturn');
