import { shared } from './shared';

/** Tells of a failure in the caller's own code, such as a getter, that must not fail the caller. */
export type TroubleHandler = (what: string, error: unknown) => void;

// The lower layers know nothing of dispatchers; the dispatch layer puts its announcer here.
const handler = shared<{ current?: TroubleHandler }>('trouble', () => ({}));

export function onTrouble(handle: TroubleHandler): void {
  handler.current ??= handle;
}

export function trouble(what: string, error: unknown): void {
  handler.current?.(what, error);
}
