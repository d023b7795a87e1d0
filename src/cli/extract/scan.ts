import fs from 'node:fs';
import path from 'node:path';
import { cached } from '../../support/cache';
import { messageOf } from '../../value/values';
import { complain } from '../command';
import { exclusion, findSources, nameOfFile } from './files';
import type { Harvest } from './found';
import { isFile, upFrom } from './imports/json';
import type { Gaps } from './keep';
import { Project } from './project';
import { scanScript } from './scripts';
import { COMPONENT, isScript, OTHER_LANGUAGE, readSource } from './source';
import { scanTemplate } from './templates';

export interface Scan extends Harvest, Gaps {
  readonly doubts: Harvest['doubts'];
  /** In the order in which they were taken up. */
  readonly files: readonly string[];
  /** Whether something that we should be able to read has a fault. */
  readonly hasFailed: boolean;
}

export interface ScanOptions {
  /** Patterns as in .gitignore. */
  readonly excluded: readonly string[];
  /** The domain of templates, and of calls that cannot be traced. */
  readonly fallback: string;
  /** That of the sources, if it is not UTF-8. */
  readonly charset: string | undefined;
  /** The folder of the catalogs. Another tool's references may start from it, or from a folder above it. */
  readonly lexicon: string;
}

/** This is a function apart, so that its result does not keep the syntax trees of `scan()` in memory. */
function leftOutOf(
  read: ReadonlySet<string>,
  isExcluded: (file: string) => boolean,
  lexicon: string,
): Gaps['isLeftOut'] {
  const starts = [
    '.',
    ...upFrom(path.resolve(lexicon)).filter((folder) => !nameOfFile(folder).startsWith('..')),
  ];
  return cached((name) => {
    const file = starts.map((start) => path.resolve(start, name)).find(isFile);
    return file !== undefined && !read.has(fs.realpathSync(file)) && !isExcluded(file) && !isExcluded(name);
  });
}

function warn(file: string, line: number, text: string): void {
  complain(`${file}:${line}: warning: ${text}`);
}

/** Finds the messages in some files and folders, and names what may hold more. */
export function scan(places: readonly string[], { excluded, fallback, charset, lexicon }: ScanOptions): Scan {
  const harvest: Harvest = {
    found: [],
    doubts: new Map(),
    warn,
  };
  const project = new Project(charset);
  const isExcluded = exclusion(excluded);
  const passedOver = new Map<string, string>();
  const files = findSources(places, isExcluded, (place, error) => {
    const isLink = fs.lstatSync(place).isSymbolicLink() && !fs.existsSync(place);
    const [name, problem] = [nameOfFile(place), isLink ? 'the link leads nowhere' : messageOf(error)];
    (isLink ? passedOver : project.unread).set(name, `${name}: ${problem}`);
  }).map((file) => nameOfFile(file));

  const named = new Set(places.map((place) => nameOfFile(place)));
  for (const file of files) {
    if (isScript(file) || COMPONENT.test(file)) {
      project.visit(file, (module) => scanScript(file, module, fallback, harvest));
    } else if (!OTHER_LANGUAGE.test(file) || named.has(file)) {
      project.attempt(file, () => scanTemplate(file, readSource(file, charset), fallback, harvest));
    } else if (project.mayHoldMessages(file)) {
      passedOver.set(
        file,
        `${file}: there is no reader for its language; if you name it, it is read as a template`,
      );
    }
  }

  const unread = [...project.unread].filter(([file]) => !isExcluded(file));
  for (const [, problem] of unread) complain(`${problem} (not read)`);
  for (const problem of passedOver.values()) complain(`warning: ${problem} (not read)`);
  const read = files.map(project.realPathOf).filter((real) => !project.failed.has(real));
  return {
    ...harvest,
    files,
    hasFailed: unread.length > 0,
    unread: [...unread, ...passedOver].map(([file]) => file),
    isLeftOut: leftOutOf(new Set(read), isExcluded, lexicon),
  };
}
