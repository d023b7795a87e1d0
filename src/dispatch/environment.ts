// The environment variables that steer the dispatcher `default`. They are read each time that it is opened.
import { checkMode, type Mode } from '../entry/modes';
import { cached } from '../support/cache';
import { isFirst } from '../support/once';
import { platform } from '../support/platform';
import { messageOf } from '../value/values';
import { domainList } from './domain-patterns';
import { lastResort } from './last-resort';

/** A wrong REASONLOG_MODE gives a warning: it must not keep the program from starting. */
export function modeFromEnvironment(): Mode | undefined {
  const given = platform.env('REASONLOG_MODE');
  try {
    return given ? checkMode(given, 'REASONLOG_MODE') : undefined;
  } catch (error) {
    if (isFirst(`REASONLOG_MODE=${given}`)) lastResort(`warning: ${messageOf(error)}`);
    return undefined;
  }
}

/** Tells whether REASONLOG_DEBUG names a domain. */
export function debuggedDomains(): ((domain: string) => boolean) | undefined {
  const given = platform.env('REASONLOG_DEBUG');
  if (/^(1|true|yes|on)$/i.test(given ?? '') && isFirst('REASONLOG_DEBUG'))
    lastResort(`warning: REASONLOG_DEBUG takes names of text domains, not "${given}"; use "*" for all`);
  return given ? cached(domainList(given)) : undefined;
}
