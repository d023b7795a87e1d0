import fs from 'node:fs';
import path from 'node:path';
import { parsePo } from '../../src/node/catalogs/po';

export const entries = (cwd: string, name: string) =>
  parsePo(fs.readFileSync(`${cwd}/messages/${name}`), name).entries;

/** What a domain's template holds, each as `msgctxt|msgid|plural`. */
export const ids = (cwd: string, domain = 'default') =>
  entries(cwd, `${domain}/${path.basename(domain)}.pot`).map(({ msgctxt, msgid, plural }) =>
    [msgctxt, msgid, plural].filter(Boolean).join('|'),
  );

/** A module that exports a domain's functions, one of them under a name that only tracing can tell. */
export const texts = (domain: string) =>
  `import { textdomain } from 'reasonlog';\nexport const { __, __n, __x: t, loc } = textdomain('${domain}');\n`;
