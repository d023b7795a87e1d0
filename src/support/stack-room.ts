// V8 compiles a regular expression during its first uses. If the call stack is almost full then, as in the `catch` of an
// endless recursion, it aborts the process. An ordinary stack overflow, before that, does less harm.

/** A call puts each argument on the stack, so these take 32 kB. */
const FILLING = new Array<undefined>(4096);
const checked = { at: NaN };
/** Taken at load, so that a test which fakes the clock sees no further calls. */
const { now } = Date;

/** Throws a RangeError if the stack is almost full. That takes time, so a success holds for its millisecond. */
export function needStackRoom(milliseconds: number = now()): void {
  if (milliseconds === checked.at) return;
  Reflect.apply(Function.prototype, undefined, FILLING);
  checked.at = milliseconds;
}
