// Gives the core what takes Node.
import { consoleType } from '../backends/console';
import { fileType } from '../backends/file/file';
import { writeError } from '../backends/io/standard';
import { defineTypes } from '../dispatch/built-in';
import { watchUncaught } from '../node/uncaught';
import { text } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import type { Lexicon } from '../translate/source';
import { start } from './start';
import path = require('node:path');

const syslog = lazy((): typeof import('../backends/syslog/syslog') => require('../backends/syslog/syslog'));
const log4js = lazy((): typeof import('../backends/log4js/log4js') => require('../backends/log4js/log4js'));
const configuration = lazy((): typeof import('../node/configure') => require('../node/configure'));
const catalogs = lazy((): typeof import('../node/catalogs/lexicon') => require('../node/catalogs/lexicon'));
const stringWidth = lazy((): { default(text: string): number } => require('string-width'));

function lexiconFolders(value: unknown, where: string): (domain: string) => Lexicon {
  const folders = [value]
    .flat()
    .map((folder) =>
      folder instanceof URL ? platform.toPath(folder.href) : path.resolve(text(folder, where)),
    );
  return (domain) => {
    const lexicon = lazy(() => catalogs().folderLexicon(domain, folders));
    return (locale) => lexicon()(locale);
  };
}

/** What any program on Node expects, even of the core: lines on stderr, and a clean end on an uncaught report. */
export function startOnNode(): void {
  platform.writeError = writeError;
  platform.watchUncaught = watchUncaught;
  platform.measureText = (text) => stringWidth().default(text);
  start(consoleType);
}

/** What "reasonlog" has beyond the core: files, syslog, log4js, configuration files and catalog folders. */
export function addNodeFeatures(): void {
  defineTypes({
    file: () => fileType,
    syslog: () => syslog().syslogType,
    log4js: () => log4js().log4jsType,
  });
  platform.configure = (source, options) => configuration().configure(source, options);
  platform.lexiconFolders = lexiconFolders;
}
