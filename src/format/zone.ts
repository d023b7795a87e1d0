// Times in a dispatcher's zone, which is the local one or, with the option `utc`, UTC.
import { formatDate } from '../message/dates';
import { lazy } from '../support/lazy';
import { type Clock, clock } from './clock';

const utcDate = lazy((): new (time: number) => Date => require('@date-fns/utc/date').UTCDate);

/** A date in the local zone or UTC, for date-fns to work on. */
export function inZone(time: number, utc: boolean): Date {
  return utc ? new (utcDate())(time) : new Date(time);
}

/** The time by a date-fns pattern. */
export function patternTime(pattern: string, utc: boolean): Clock {
  return clock((milliseconds) => formatDate(inZone(milliseconds, utc), pattern));
}

/** `14:03:07.123`, without loading date-fns. */
export function timeOfDay(utc: boolean): Clock {
  return (milliseconds) => {
    const offset = utc ? 0 : new Date(milliseconds).getTimezoneOffset() * 60_000;
    return new Date(milliseconds - offset).toISOString().slice(-13, -1);
  };
}
