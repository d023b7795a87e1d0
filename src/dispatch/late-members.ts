// A dispatcher of 0.1.0 had fewer members, so a program may keep data of its own on one under a name that is now ours.
import type { OpenDispatcher } from './open-dispatcher';

const GETTERS = ['stats', 'backend', 'secrets', 'lineage', 'hasBacklog', 'isHolding'] as const;

/** Lets a program assign to these getters of the class, as it could before they existed. */
export function allowAssigning(prototype: OpenDispatcher): void {
  for (const name of GETTERS) {
    Object.defineProperty(prototype, name, {
      set(this: object, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}

/** Our own member, whatever a program has assigned. A dispatcher that a copy of 0.1.0 has opened has none. */
export function lateMember<Name extends (typeof GETTERS)[number] | 'stop'>(
  dispatcher: OpenDispatcher,
  name: Name,
): OpenDispatcher[Name] | undefined {
  const prototype = Object.getPrototypeOf(dispatcher) as OpenDispatcher;
  return name in prototype ? Reflect.get(prototype, name, dispatcher) : dispatcher[name];
}
