// `__mf` is apart from its family, so that only a page that uses it gets the package messageformat.
import { DEFAULT_DOMAIN } from './ambient';
import { createMessage, type Family } from './family';
import { formatMessage } from './message-format';

const EXTRAS = { formatter: formatMessage };

export function createMf(domain: string): Family['__mf'] {
  return (source, values, options) => createMessage(domain, 'mf', source, EXTRAS, values, options);
}

/**
 * A message in MessageFormat 2. The source is the msgid.
 * @example
 * report.notice(__mf('{$count :number} rows', { count: 1200 }));
 */
export const __mf: Family['__mf'] = createMf(DEFAULT_DOMAIN);
