// pino's functions for the option `timestamp`. Each gives the piece of the line that holds the time.
import { isoTime as iso } from '../format/clock';

const inNanoseconds = (milliseconds: number): bigint =>
  BigInt(Math.floor(milliseconds)) * 1_000_000n + BigInt(Math.floor((milliseconds % 1) * 1_000_000));

function isoTimeNano(): string {
  const now = inNanoseconds(performance.timeOrigin) + inNanoseconds(performance.now());
  const belowMillisecond = String(now % 1_000_000n).padStart(6, '0');
  return `,"time":"${iso(Number(now / 1_000_000n)).slice(0, -1)}${belowMillisecond}Z"`;
}

export const stdTimeFunctions = {
  nullTime: (): string => '',
  epochTime: (): string => `,"time":${Date.now()}`,
  unixTime: (): string => `,"time":${Math.round(Date.now() / 1000)}`,
  isoTime: (): string => `,"time":"${iso(Date.now())}"`,
  isoTimeNano,
};
