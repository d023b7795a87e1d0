import { OWN_DOMAIN } from '../dispatch/announce';
import { gateOf } from '../dispatch/hub';
import { checkContext } from '../entry/options';
import { DEFAULT_DOMAIN, textSources } from '../message/ambient';
import { createFamily, type Family, type MessageOptions } from '../message/family';
import type { AnyValues } from '../message/placeholders';
import { callable, type Check, checkOptions, record, text } from '../support/check';
import { needsNode } from '../support/platform';
import { shared } from '../support/shared';
import { DomainSource, type Lexicon } from '../translate/source';
import { type Translator, translatorLexicon } from '../translate/translator';
import { ownWord } from '../translate/words';
import { contextOf, NO_CONTEXT } from '../value/context';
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
const domains = shared('domains', () => new Map<string, Domain>());

function lexiconOf(
  name: string,
  folders: Lexicon | undefined,
  translator: Translator | undefined,
): Lexicon | undefined {
  const lexicons: Lexicon[] = [];
  if (translator) {
    lexicons.push(translatorLexicon(name, translator));
  } else if (folders) {
    lexicons.push(folders);
  }
  // An application may reword the library's texts or add a language; the shipped words fill the gaps.
  if (name === OWN_DOMAIN)
    lexicons.push(translatorLexicon(name, ({ msgid }, locale) => ownWord(msgid, locale)));
  return lexicons.length > 0
    ? (locale): ReturnType<Lexicon> => lexicons.flatMap((lexicon) => lexicon(locale))
    : undefined;
}

function createDomain(name: string): Domain {
  const source = new DomainSource();
  const family = createFamily(name);
  let translator: Translator | undefined;
  let folders: ((domain: string) => Lexicon) | undefined;
  textSources.set(name, source);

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
      const checked = checkOptions(options, OPTIONS, `text domain "${name}"`);
      source.nativeLanguage = checked.nativeLanguage ?? source.nativeLanguage;
      translator = checked.translator ?? (checked.lexicon ? undefined : translator);
      folders = checked.lexicon ?? folders;
      source.use(lexiconOf(name, folders?.(name), translator));
      return domain;
    },
    setContext(context) {
      source.context = checkContext(context, 'domain.setContext');
    },
    updateContext(context) {
      const merged = Object.entries({ ...source.context.values, ...record(context, 'domain.updateContext') });
      source.context = contextOf(Object.fromEntries(merged.filter(([, value]) => value !== undefined)));
    },
  };
  return domain.configure({});
}

/** The one domain of that name, made on first use. Options, if given, configure it. */
export function textdomain(name: string = DEFAULT_DOMAIN, options?: DomainOptions): Domain {
  let domain = domains.get(text(name, 'textdomain'));
  if (!domain) domains.set(name, (domain = createDomain(name)));
  return options === undefined ? domain : domain.configure(options);
}
