import { announce, OWN_DOMAIN } from '../dispatch/announce';
import { gateOf } from '../dispatch/hub';
import { checkContext } from '../entry/options';
import { DEFAULT_DOMAIN, type TextSource, textSources, type Translation } from '../message/ambient';
import { createFamily, type Family, type MessageOptions } from '../message/family';
import type { AnyValues } from '../message/placeholders';
import { callable, type Check, checkOptions, record, text } from '../support/check';
import { lazy } from '../support/lazy';
import { needsNode } from '../support/platform';
import { shared } from '../support/shared';
import type { Lexicon } from '../translate/source';
import type { Translator } from '../translate/translator';
import { type Context, contextOf, NO_CONTEXT } from '../value/context';
import { membersOf } from '../value/members';
import { createReporter, type Reporter } from './reporter';

/** Where a domain's translations come from. */
export interface DomainOptions {
  /** Folders of PO or MO files, read on first use. An earlier folder wins, message by message. */
  lexicon?: string | URL | readonly (string | URL)[];
  /** The language of the source texts. Default `en`. */
  nativeLanguage?: string;
  /** Takes the place of catalogs, until a later `configure()` names a lexicon. */
  translator?: Translator;
}

/** A package's own messages and reporter. */
export interface Domain extends Family {
  readonly name: string;
  /** Its reports carry the domain's name and context. */
  readonly report: Reporter;
  /**
   * Translates at once, for template engines, in the scope's locale unless one is given. With
   * `_count` among the values, the msgid is `'one|many'`. The result is plain text, for the engine to escape.
   */
  readonly loc: (msgid: string, values?: AnyValues, options?: MessageOptions & { locale?: string }) => string;
  /** Changes the options given, and reads catalogs anew. */
  configure(options: DomainOptions): Domain;
  /** Replaces the context of all the domain's reports and messages. */
  setContext(context: AnyValues): void;
  /** Adds to that context. A key set to `undefined` is removed. */
  updateContext(context: AnyValues): void;
}

/** Checks the option `lexicon`, and gives what opens those folders for a domain. */
export const lexiconFolders = needsNode<Check<(domain: string) => Lexicon>>('the option lexicon');

const lexicon: typeof lexiconFolders.run = (value, where) => lexiconFolders.run(value, where);
const OPTIONS = { lexicon, nativeLanguage: text, translator: callable<Translator>() };

/** What installed copies share of a domain. */
interface Source extends TextSource {
  context: Context;
  nativeLanguage: string;
  /** Opens the catalogs or the translator that were last named. */
  open?: () => Lexicon;
  /** Set where the domain was made by the first release, which keeps its configuration to itself. */
  configureOlder?: Domain['configure'];
}

/** Each name's first domain, of whichever copy. The first release takes these for its own. */
const domains = shared('domains', () => new Map<string, Domain>());
/** This copy has its own reporters and families, since those of an older one lack what is new. */
const ownDomains = new Map<string, Domain>();

const lookUp = lazy((): typeof import('../translate/look-up') => require('../translate/look-up'));

function readAnew(name: string, source: Source): void {
  const lexicons = source.open ? [source.open()] : [];
  // An application may reword the library's texts or add a language; the shipped words fill the gaps.
  if (name === OWN_DOMAIN) lexicons.push((reader) => lookUp().ownLexicon(name)(reader));
  if (lexicons.length === 0) return;
  const find = lazy(() => lookUp().finder(lexicons, source.nativeLanguage));
  source.find = (query, locale, context): Translation | undefined => find()(query, locale, context);
}

/** In a domain of the first release, the copy that last named catalogs or a translator does the look-ups. */
function join(older: Domain, source: Source): void {
  const { find } = source;
  const configure = (source.configureOlder = older.configure);
  older.configure = (options): Domain => {
    configure(options);
    if (options.lexicon || options.translator) Object.assign(source, { find, open: undefined });
    if (source.open) readAnew(older.name, source);
    return older;
  };
}

function sourceOf(name: string): Source {
  const first = domains.get(name);
  if (!first) textSources.set(name, { context: NO_CONTEXT, nativeLanguage: 'en', find: () => undefined });
  const source = textSources.get(name) as Source;
  // The first release's source is the one that has `find` from a class.
  if (first && !Object.hasOwn(source, 'find') && !source.configureOlder) join(first, source);
  return source;
}

function openTranslator(name: string, translator: Translator): Lexicon {
  if (translator.locales?.(name).length === 0)
    announce('WARNING', `the domain "${name}" has no catalog: its translator lists no locale for that name`);
  return lookUp().translatorLexicon(name, translator);
}

function createDomain(name: string): Domain {
  const source = sourceOf(name);
  const family = createFamily(name);
  const domain: Domain = {
    name,
    ...family,
    report: createReporter({ gate: gateOf(name), domain: source, context: NO_CONTEXT }),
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
      if (source.configureOlder && !source.open) source.configureOlder({});
      else readAnew(name, source);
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
  if (!domains.has(name)) domains.set(name, domain.configure({}));
  return domain;
}

/** The one domain of that name, made on first use. Options, if given, configure it. */
export function textdomain(name: string = DEFAULT_DOMAIN, options?: DomainOptions): Domain {
  let domain = ownDomains.get(text(name, 'textdomain'));
  if (!domain) ownDomains.set(name, (domain = createDomain(name)));
  return options === undefined ? domain : domain.configure(options);
}
