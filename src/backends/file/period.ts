import { inZone } from '../../message/dates';
import type { Period } from './options';

const HOUR = 3_600_000;

/** When the calendar period that holds `time` ends. */
export function endOfPeriod(period: Period, time: number, utc: boolean): number {
  const date = inZone(time, utc);
  switch (period) {
    case 'hour':
      // Not by date-fns: it would take the hour that daylight saving repeats for the first of the two.
      return time - (date.getMinutes() * 60_000 + date.getSeconds() * 1000 + date.getMilliseconds()) + HOUR;
    case 'day':
      return +(require('date-fns/endOfDay') as typeof import('date-fns/endOfDay')).endOfDay(date) + 1;
    case 'week':
      return (
        +(require('date-fns/endOfISOWeek') as typeof import('date-fns/endOfISOWeek')).endOfISOWeek(date) + 1
      );
    case 'month':
      return +(require('date-fns/endOfMonth') as typeof import('date-fns/endOfMonth')).endOfMonth(date) + 1;
  }
}

/** The date in an old file's name: `2026-12-18`, or `2026-12-18T02` for hourly files. */
export function dateLabel(period: Period | undefined, time: number, utc: boolean): string {
  const shifted = time - (utc ? 0 : new Date(time).getTimezoneOffset() * 60_000);
  return new Date(shifted).toISOString().slice(0, period === 'hour' ? 13 : 10);
}
