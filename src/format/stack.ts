import type { Location } from '../entry/locations';

/** Frames as the text of an Error's stack, which is the form that collectors parse. */
export function stackText(title: string, frames: readonly Location[]): string {
  const line = ({ file, line, column = 1, name }: Location): string =>
    name ? `${name} (${file}:${line}:${column})` : `${file}:${line}:${column}`;
  return [title, ...frames.map(line)].join('\n    at ');
}
