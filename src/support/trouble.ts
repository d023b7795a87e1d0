import { platform } from './platform';

/** Tells of a failure in the caller's own code, such as a getter, that must not fail the caller. */
export function trouble(what: string, error: unknown): void {
  platform.announceTrouble(what, error);
}
