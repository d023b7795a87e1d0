import { textdomain } from 'reasonlog';

export const { report, defineErrors, N__, __x } = textdomain('shop', {
  lexicon: new URL('messages', import.meta.url),
});
