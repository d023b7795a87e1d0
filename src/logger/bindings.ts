// A logger's bindings. With a destination of its own they are encoded at once; otherwise they are a report's context.
import { Context, NO_CONTEXT } from '../value/context';
import { membersOf } from '../value/members';
import { copyOf, failed, isObject, type Values } from '../value/values';
import { decoded } from './output';
import { withCleanError } from './report-errors';
import { afterSerializers } from './serializers';
import type { State } from './state';

/** pino leaves these out of the bindings: its older versions took them for options. */
const NO_BINDINGS = ['level', 'serializers', 'formatters', 'customLevels'];

/** The bindings after pino's `formatters.bindings`. If that throws they are left out: it may be what hides a secret. */
export function formattedBindings({ formatBindings }: State, bindings: object): object {
  try {
    return formatBindings ? formatBindings(bindings) : bindings;
  } catch (error) {
    return { formatters: failed("a logger's formatters.bindings", error) };
  }
}

export function bind(state: State, bindings: unknown): void {
  if (!isObject(bindings)) return;
  const { output } = state.family;
  const { serializers, secrets } = state.shaping;
  if (output) {
    let added = afterSerializers(withCleanError(bindings as Values, 'err', secrets), serializers);
    for (const key of NO_BINDINGS) if (Object.hasOwn(added, key)) added = { ...added, [key]: undefined };
    state.bound = output.bind(state.bound, added, secrets);
    state.context = undefined;
    return;
  }
  const added = afterSerializers(membersOf(bindings), serializers) as Record<string, unknown>;
  let isEmpty = true;
  for (const key in added) {
    if (added[key] === undefined || typeof added[key] === 'function') delete added[key];
    else isEmpty = false;
  }
  if (!isEmpty) state.context = (state.context ?? NO_CONTEXT).merge(new Context(added));
}

/** A copy of the bindings, without `pid` and `hostname`. */
export function boundValues({ family, bound, context }: State): Record<string, unknown> {
  if (family.output === undefined) return copyOf((context ?? NO_CONTEXT).values);
  const values = JSON.parse(`{${decoded(bound).slice(1)}}`) as Record<string, unknown>;
  delete values.pid;
  delete values.hostname;
  return values;
}

export function boundContext(state: State): Context {
  return (state.context ??= new Context(boundValues(state)));
}
