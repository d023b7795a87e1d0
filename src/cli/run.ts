import fs from 'node:fs';
import path from 'node:path';
import { lazy } from '../support/lazy';
import { messageOf } from '../value/values';
import { type Command, complain, FAILED, OK, say, USAGE } from './command';

const extract = lazy((): typeof import('./extract/extract') => require('./extract/extract'));
const check = lazy((): typeof import('./check/check') => require('./check/check'));
const compile = lazy((): typeof import('./compile') => require('./compile'));
const view = lazy((): typeof import('./view/view') => require('./view/view'));

const COMMANDS = new Map<string, () => Command>([
  ['extract', () => extract().extract],
  ['check', () => check().check],
  ['compile', () => compile().compile],
  ['view', () => view().view],
]);

const HELP = `Usage: reasonlog <command> [options]

  extract   collect messages from source code into POT and PO files
  check     list what is untranslated, and fail on faulty translations
  compile   write catalogs as a module, for bundles and browsers
  view      read structured logs

  --help     this text; after a command, that command's options
  --version  the version

Exit code: 0 for success, 1 for a fault in the files, 2 for a wrong command line.
`;

/** Runs a command line, and gives the exit code. */
export async function run([name = '', ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') {
    say(
      (JSON.parse(fs.readFileSync(path.join(__dirname, '../package.json'), 'utf8')) as { version: string })
        .version,
    );
    return OK;
  }
  const command = COMMANDS.get(name)?.();
  if ([name, ...(command ? args : [])].some((arg) => arg === '--help' || arg === '-h')) {
    process.stdout.write(command?.help ?? HELP);
    return OK;
  }
  if (!command) {
    if (name) complain(`reasonlog: unknown command "${name}"`);
    process.stderr.write(HELP);
    return USAGE;
  }
  try {
    return await command.run(args);
  } catch (error) {
    // Node adds advice for a file whose name starts with a dash, which is hardly ever the slip.
    complain(`reasonlog ${name}: ${messageOf(error).replace(/\. To specify a positional .*/, '')}`);
    if ((error as Error).name !== 'TypeError') return FAILED;
    complain(`See "reasonlog ${name} --help".`);
    return USAGE;
  }
}
