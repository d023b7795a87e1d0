// Gives the core what takes Node.
import { resolve } from 'node:path';
import { consoleType } from '../backends/console';
import { fileType } from '../backends/file/file';
import { writeError } from '../backends/io/standard';
import { errorOutput } from '../dispatch/last-resort';
import { configuring } from '../dispatch/registry';
import { defineTypes } from '../dispatch/types';
import { measuring } from '../message/columns';
import { lexiconFolders } from '../report/domain';
import { fatalReports } from '../report/fatal';
import { text } from '../support/check';
import { lazy } from '../support/lazy';
import { platform } from '../support/platform';
import { watchUncaught } from './uncaught';

const syslog = lazy((): typeof import('../backends/syslog/syslog') => require('../backends/syslog/syslog'));
const log4js = lazy((): typeof import('../backends/log4js/log4js') => require('../backends/log4js/log4js'));
const configuration = lazy((): typeof import('./configure') => require('./configure'));
const catalogs = lazy((): typeof import('./catalogs/lexicon') => require('./catalogs/lexicon'));
const stringWidth = lazy((): { default(text: string): number } => require('string-width'));

/** What any program on Node expects, even of the core: lines on stderr, and a clean end on an uncaught report. */
export function installProcess(): void {
  defineTypes({ console: () => consoleType });
  errorOutput.write = writeError;
  fatalReports.onThrow = watchUncaught;
  measuring.run = (text): number => stringWidth().default(text);
}

export function installNode(): void {
  installProcess();
  defineTypes({
    file: () => fileType,
    syslog: () => syslog().syslogType,
    log4js: () => log4js().log4jsType,
  });
  configuring.run = (source, options) => configuration().configure(source, options);
  lexiconFolders.run = (value, where) => {
    const folders = [value]
      .flat()
      .map((folder) => (folder instanceof URL ? platform.toPath(folder.href) : resolve(text(folder, where))));
    return (domain) => {
      const lexicon = lazy(() => catalogs().folderLexicon(domain, folders));
      return (locale) => lexicon()(locale);
    };
  };
}
