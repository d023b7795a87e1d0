import { hub } from '../dispatch/hub';
import { SOURCE } from './locale';

let known = SOURCE;
let knownAt = 0;

/** Reading the environment is slow, so the reports of one millisecond share one look. */
export function processLocale(): string {
  const now = hub.writing > 0 ? Date.now() : NaN;
  if (now !== knownAt) {
    const { env } = process;
    known = env.LANGUAGE || env.LC_ALL || env.LC_MESSAGES || env.LANG || SOURCE;
    knownAt = now;
  }
  return known;
}
