/**
 * The type `logger` hides a function under this key in each record that it hands on. Should the record come back
 * to `createLogger()`, by whatever way and however much later, that is called in place of a second report.
 */
export const ON_RETURN = Symbol.for('reasonlog.onReturn');

/** Marks a logger that writes to a destination of its own. The type `logger` does not hand it such loggers' calls. */
export const HAS_DESTINATION = Symbol.for('reasonlog.hasDestination');
