import { textdomain } from '../../src/index';
import { scratch } from './helpers';

export const po = (body: string, charset = 'UTF-8', rule = 'nplurals=2; plural=n != 1;') =>
  `msgid ""\nmsgstr ""\n"Plural-Forms: ${rule}\\n"\n"Content-Type: text/plain; charset=${charset}"\n\n${body}\n`;

export const entry = (msgid: string, msgstr: string, msgctxt?: string) =>
  `${msgctxt ? `msgctxt "${msgctxt}"\n` : ''}msgid "${msgid}"\nmsgstr "${msgstr}"\n\n`;

/** The domain `shop`, reading these files. */
export const shop = (files: Record<string, string | Buffer>) =>
  textdomain('shop', { lexicon: scratch(files) });
