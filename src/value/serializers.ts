import { callable } from '../support/check';
import { shared } from '../support/shared';
import { trouble } from '../support/trouble';
import { toTest } from './functions';

type View = (value: object) => unknown;

/** `view` gives what is shown in place of such an object. The latest that fits wins. Returns its undo. */
export type AddSerializer = <T>(
  // A test sees every object, so it may look for any member.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  which: (abstract new (...args: never[]) => T) | ((value: any) => value is T) | ((value: any) => unknown),
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  view: (value: unknown extends T ? any : T) => unknown,
) => () => void;

/** The latest first. */
export const serializers = shared(
  'serializers',
  () => [] as { test: (value: object) => unknown; view: View }[],
);

export const addSerializer: AddSerializer = (which, view) => {
  const serializer = {
    test: toTest(callable<View>()(which, 'dispatchers.addSerializer: the class or test')),
    view: callable<View>()(view, 'dispatchers.addSerializer: the view'),
  };
  serializers.unshift(serializer);
  return () => {
    const index = serializers.indexOf(serializer);
    if (index >= 0) serializers.splice(index, 1);
  };
};

/** The copies that were made of serializers' results. A test may fit them too, but they must not be changed twice. */
export const serializerResults = new WeakSet<object>();

export function serializerFor(value: object): View | undefined {
  if (serializers.length === 0 || serializerResults.has(value)) return undefined;
  for (const { test, view } of serializers) {
    try {
      if (test(value)) return view;
    } catch (error) {
      trouble('a test given to addSerializer()', error);
    }
  }
  return undefined;
}
