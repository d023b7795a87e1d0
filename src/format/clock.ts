import { formatDate, inZone } from '../message/dates';

export type Clock = (milliseconds: number) => string;

/** Formats each millisecond once, however many reports it has. */
export function clock(format: Clock): Clock {
  let last = NaN;
  let text = '';
  return (milliseconds) => {
    if (milliseconds !== last) {
      text = format(milliseconds);
      last = milliseconds;
    }
    return text;
  };
}

export const isoTime: Clock = clock((milliseconds) => new Date(milliseconds).toISOString());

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
