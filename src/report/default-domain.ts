import { DEFAULT_DOMAIN } from '../message/ambient';
import type { Family } from '../message/family';
import type { DefineErrors } from './define-errors';
import { functionsOf } from './domain-functions';
import type { Reporter } from './reporter';

const domain = functionsOf(DEFAULT_DOMAIN);

// The annotation is what lets `report.error()` narrow types in the caller's code.
/**
 * The reporter of the `default` domain.
 * @example
 * report.notice('imported {count} rows', { count: 3 });
 */
export const report: Reporter = domain.report;

/**
 * Defines errors with codes. For each code it gives a function that makes the error's Message from its values.
 * @example
 * const errors = defineErrors({ NO_CD: { message: 'there is no CD {id}', httpStatus: 404 } });
 * report.error(errors.NO_CD({ id: 9 }));
 */
export const defineErrors: DefineErrors = domain.defineErrors;

/**
 * A message to translate.
 * @example
 * report.notice(__('the shop is closed'));
 */
export const __: Family['__'] = domain.__;
/**
 * A message to translate and fill in.
 * @example
 * __x('Hello {name}', { name: 'Ann' }).toString('de');
 */
export const __x: Family['__x'] = domain.__x;
/**
 * A message whose form follows `count`, which it can show as `{_count}`.
 * @example
 * __n('one file', '{_count} files', files.length);
 */
export const __n: Family['__n'] = domain.__n;
/**
 * The same as `__n`.
 * @example
 * __nx('one file in {folder}', '{_count} files in {folder}', count, { folder });
 */
export const __nx: Family['__nx'] = domain.__nx;
/**
 * The same as `__n`.
 * @example
 * __xn('one file in {folder}', '{_count} files in {folder}', count, { folder });
 */
export const __xn: Family['__xn'] = domain.__xn;
/**
 * `__` with a msgctxt, which tells equal source texts apart.
 * @example
 * __p('menu', 'Open');
 */
export const __p: Family['__p'] = domain.__p;
/**
 * `__x` with a msgctxt.
 * @example
 * __px('menu', 'Open {file}', { file });
 */
export const __px: Family['__px'] = domain.__px;
/**
 * `__n` with a msgctxt.
 * @example
 * __np('disc', 'one track', '{_count} tracks', count);
 */
export const __np: Family['__np'] = domain.__np;
/**
 * The same as `__np`.
 * @example
 * __npx('disc', 'one track by {artist}', '{_count} tracks by {artist}', count, { artist });
 */
export const __npx: Family['__npx'] = domain.__npx;
/**
 * Marks a text for extraction and returns it, to be given to `__` later.
 * @example
 * const label = N__('Sold out');
 * report.notice(__(label));
 */
export const N__: Family['N__'] = domain.N__;
/**
 * Marks a singular and a plural, to be given to `__n` later.
 * @example
 * const [one, many] = N__n('one file', '{_count} files');
 * report.notice(__n(one, many, count));
 */
export const N__n: Family['N__n'] = domain.N__n;
/**
 * Marks each word of a text for extraction, and returns the words.
 * @example
 * const colours = N__w('red green blue').map((word) => __(word));
 */
export const N__w: Family['N__w'] = domain.N__w;
