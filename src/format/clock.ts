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
