import { textdomain } from 'reasonlog';

export const { report, __, __x, __n, N__ } = textdomain('import', {
  lexicon: new URL('messages', import.meta.url),
});
