// pino's options `depthLimit` and `edgeLimit`. They only apply to a value that holds a cycle, whose keys it sorts.
import { unicodeEscape } from '../support/escape';
import { isObject, type Values } from '../value/values';

export interface CycleLimits {
  readonly depthLimit: number;
  readonly edgeLimit: number;
}

const leftOut = (count: number): string => `${count} ${count === 1 ? 'item' : 'items'} not stringified`;

/** JSON data as text, within the limits. */
function within(data: unknown, { depthLimit, edgeLimit }: CycleLimits): string {
  const keys = isObject(data) ? Object.keys(data) : [];
  if (keys.length === 0) return JSON.stringify(data);
  if (depthLimit < 1) return Array.isArray(data) ? '"[Array]"' : '"[Object]"';
  const inner = (key: string): string =>
    within((data as Values)[key], { depthLimit: depthLimit - 1, edgeLimit });
  const rest = keys.length - edgeLimit;
  if (Array.isArray(data)) {
    // pino counts one item less than it leaves out.
    const mark = rest > 1 ? [`"... ${leftOut(rest - 1)}"`] : [];
    return `[${[...keys.slice(0, edgeLimit).map(inner), ...mark].join()}]`;
  }
  const members = keys
    .sort()
    .slice(0, edgeLimit)
    .map((key) => `${JSON.stringify(key)}:${inner(key)}`);
  return `{${[...members, ...(rest > 0 ? [`"...":"${leftOut(rest)}"`] : [])].join()}}`;
}

/** Takes and gives members of a line, each as `,"key":value`. Those that hold a cycle are cut to the limits. */
export function cutCycles(members: string, limits: CycleLimits): string {
  // Reading a BigInt this long back would round it.
  if (/[:,[]-?\d{16}/.test(members)) return members;
  return Object.entries(JSON.parse(`{${members.slice(1)}}`) as Values)
    .map(([key, data]) => {
      const whole = JSON.stringify(data);
      return `,${JSON.stringify(key)}:${whole.includes('"[Circular]"') ? within(data, limits) : whole}`;
    })
    .join('')
    .replace(/[\x7f-\x9f\u2028\u2029\u202d\u202e]/g, unicodeEscape);
}
