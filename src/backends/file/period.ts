import { inZone } from '../../format/zone';
import { lazy } from '../../support/lazy';
import type { Period } from './options';

const days = lazy((): typeof import('date-fns/endOfDay') => require('date-fns/endOfDay'));
const weeks = lazy((): typeof import('date-fns/endOfISOWeek') => require('date-fns/endOfISOWeek'));
const months = lazy((): typeof import('date-fns/endOfMonth') => require('date-fns/endOfMonth'));

const HOUR = 3_600_000;

/** When the calendar period that holds `time` ends. */
export function endOfPeriod(period: Period, time: number, utc: boolean): number {
  const date = inZone(time, utc);
  switch (period) {
    case 'hour':
      // Not by date-fns: it would take the hour that daylight saving repeats for the first of the two.
      return time - (date.getMinutes() * 60_000 + date.getSeconds() * 1000 + date.getMilliseconds()) + HOUR;
    case 'day':
      return +days().endOfDay(date) + 1;
    case 'week':
      return +weeks().endOfISOWeek(date) + 1;
    case 'month':
      return +months().endOfMonth(date) + 1;
  }
}

/** The date in an old file's name: `2026-12-18`, or `2026-12-18T02` for hourly files. */
export function dateLabel(period: Period | undefined, time: number, utc: boolean): string {
  const shifted = time - (utc ? 0 : new Date(time).getTimezoneOffset() * 60_000);
  return new Date(shifted).toISOString().slice(0, period === 'hour' ? 13 : 10);
}
