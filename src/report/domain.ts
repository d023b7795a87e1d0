import { announce, OWN_DOMAIN } from '../dispatch/announce';
import { checkContext } from '../entry/options';
import { DEFAULT_DOMAIN, type TextSource, textSources, type Translation } from '../message/ambient';
import type { Family, MessageOptions } from '../message/family';
import { createMf } from '../message/mf';
import type { AnyValues } from '../message/placeholders';
import { attempt } from '../support/attempt';
import { callable, checkOptions, record, text } from '../support/check';
import { lazy } from '../support/lazy';
import { joinOlderDomain, readAnewInOlderDomain, shareDomain } from '../support/older-copies';
import { platform } from '../support/platform';
import type { Lexicon } from '../translate/source';
import type { Translator } from '../translate/translator';
import { type Context, contextOf } from '../value/context';
import { membersOf } from '../value/members';
import type { DefineErrors } from './define-errors';
import { functionsOf, sourceOf } from './domain-functions';
import type { Reporter } from './reporter';

/** Where a domain's translations come from. */
export interface DomainOptions {
  /** Folders of PO or MO files, read on first use. An earlier folder wins, message by message. Default: none. */
  lexicon?: string | URL | readonly (string | URL)[];
  /** The language of the source texts. Default `en`. */
  nativeLanguage?: string;
  /** A function that translates in place of catalogs, until `configure()` names a lexicon. Default: none. */
  translator?: Translator;
}

/** A package's own messages and reporter. */
export interface Domain extends Family {
  /** The name that its reports and catalog files have. */
  readonly name: string;
  /** Its reports carry the domain's name and context. */
  readonly report: Reporter;
  /**
   * Defines errors with codes, whose messages and hints the domain's catalogs translate.
   * @example
   * const errors = textdomain('shop').defineErrors({ NO_CD: { message: 'there is no CD {id}' } });
   */
  readonly defineErrors: DefineErrors;
  /**
   * Translates at once, for template engines, in the scope's locale unless one is given. With
   * `_count` among the values, the msgid is `'one|many'`. The result is plain text, for the engine to escape.
   * @example
   * shop.loc('Hello {name}', { name: 'Ann' }, { locale: 'de' });
   */
  readonly loc: (msgid: string, values?: AnyValues, options?: MessageOptions & { locale?: string }) => string;
  /**
   * Changes the given options, and reads the catalogs again.
   * @example
   * textdomain('shop').configure({ lexicon: 'messages' });
   */
  configure(options: DomainOptions): Domain;
  /**
   * Replaces the context of all the domain's reports and messages.
   * @example
   * textdomain('shop').setContext({ region: 'eu' });
   */
  setContext(context: AnyValues): void;
  /**
   * Adds to the domain's context. A key set to `undefined` is removed.
   * @example
   * textdomain('shop').updateContext({ version: 2, region: undefined });
   */
  updateContext(context: AnyValues): void;
}

const lexicon: typeof platform.lexiconFolders = (value, where) => platform.lexiconFolders(value, where);
const OPTIONS = { lexicon, nativeLanguage: text, translator: callable<Translator>() };

/** What installed copies share of a domain. */
interface Source extends TextSource {
  context: Context;
  nativeLanguage: string;
  /** Opens the catalogs or the translator that were last named. */
  open?: () => Lexicon;
}

const translating = lazy((): typeof import('../translate/lexicons') => require('../translate/lexicons'));
const domains = new Map<string, Domain>();

function readAnew(name: string, source: Source): void {
  const opened = source.open ? [source.open()] : [];
  if (opened.length === 0 && name !== OWN_DOMAIN) return;
  const find = lazy(() => {
    // An application may reword the library's texts or add a language; the shipped words fill the gaps.
    const lexicons = name === OWN_DOMAIN ? [...opened, translating().ownLexicon(name)] : opened;
    return translating().finder(lexicons, source.nativeLanguage);
  });
  // If that module cannot be read now, as when the process has no descriptor left, the source text serves.
  source.find = (query, locale, context): Translation | undefined => attempt(find)?.(query, locale, context);
}

function openTranslator(name: string, translator: Translator): Lexicon {
  if (translator.locales?.(name).length === 0)
    announce('WARNING', `the domain "${name}" has no catalog: its translator lists no locale for that name`);
  return translating().translatorLexicon(name, translator);
}

function createDomain(name: string): Domain {
  const isNew = !textSources.has(name);
  const source: Source = sourceOf(name);
  joinOlderDomain(name, source, () => readAnew(name, source));
  const family = functionsOf(name);
  const domain: Domain = {
    name,
    ...family,
    __mf: createMf(name),
    loc(msgid, values, { locale, ...options } = {}) {
      const bar = values?._count === undefined ? -1 : msgid.indexOf('|');
      const message =
        bar < 0
          ? family.__x(msgid, values, options)
          : family.__n(msgid.slice(0, bar), msgid.slice(bar + 1), values?._count as number, values, options);
      return message.toString(locale);
    },
    configure(options) {
      const { lexicon, nativeLanguage, translator } = checkOptions(options, OPTIONS, `text domain "${name}"`);
      source.nativeLanguage = nativeLanguage ?? source.nativeLanguage;
      if (translator) source.open = (): Lexicon => openTranslator(name, translator);
      else if (lexicon) source.open = (): Lexicon => lexicon(name);
      if (!readAnewInOlderDomain(source)) readAnew(name, source);
      return domain;
    },
    setContext(context) {
      source.context = checkContext(context, 'domain.setContext');
    },
    updateContext(context) {
      const added = membersOf(record(context, 'domain.updateContext'));
      const merged = Object.entries({ ...source.context.values, ...added });
      source.context = contextOf(Object.fromEntries(merged.filter(([, value]) => value !== undefined)));
    },
  };
  if (isNew) readAnew(name, source);
  shareDomain(domain);
  return domain;
}

/**
 * The one domain of that name, made on first use. Options, if given, configure it.
 * @example
 * export const { report, __, __x } = textdomain('shop', { lexicon: 'messages' });
 */
export function textdomain(name: string = DEFAULT_DOMAIN, options?: DomainOptions): Domain {
  let domain = domains.get(text(name, 'textdomain'));
  if (!domain) domains.set(name, (domain = createDomain(name)));
  return options === undefined ? domain : domain.configure(options);
}

// The library's own domain gets its translations here, and the default domain is offered to older copies.
textdomain(OWN_DOMAIN);
textdomain();
