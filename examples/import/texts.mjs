import { textdomain } from 'reasonlog';

export const { report, __, __x, __n } = textdomain('import', {
  lexicon: new URL('messages', import.meta.url),
});
