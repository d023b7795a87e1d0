import { textdomain } from 'reasonlog';

export const { report, __, __x } = textdomain('shop', { lexicon: new URL('messages', import.meta.url) });
