import { parseObject, type Stored } from '../stored';
import { readFlat } from './flat';
import { parseLogfmt } from './logfmt';
import { readNested } from './nested';

/** The report in a line of any structured format. `undefined` for a line that is none, or is cut short. */
export function readReport(text: string): Stored | undefined {
  const object = parseObject(text);
  if (!object) {
    const pairs = parseLogfmt(text.trim());
    return pairs && readFlat(pairs, 'domain');
  }
  // In pino's line the domain is `name`, unless the application has a field of that name.
  const domainKey = 'name' in object && 'domain' in object ? 'domain' : 'name';
  const isPino = typeof object.level === 'number' && 'msg' in object;
  return (isPino ? undefined : readNested(object)) ?? readFlat(object, domainKey);
}
