import { __x as defaultText, type Domain, type Message, textdomain } from '../../src/index';
import { DEFAULT_LIMITS, type Limits } from './content/limits';
import { localeChooser } from './content/negotiate';
import { Serializers } from './content/serializers';
import { LoopGuard } from './loop-guard';
import { Post } from './messages/post';
import { memoryStore } from './messages/store';
import { checkSiteOptions, type SiteOptions } from './options';
import { __ } from './own';

/** What all requests to one application share: its options, and what is made from them once. */
export class Site {
  readonly options: SiteOptions;
  readonly limits: Limits;
  readonly serializers: Serializers;
  readonly chooseLocale: (acceptLanguage: string) => string;
  readonly post: Post;
  readonly guard: LoopGuard;
  readonly domain: Domain;
  readonly showErrors: boolean;
  readonly fatalErrorMessage: Message;

  constructor(options: SiteOptions, more: readonly string[], where: string) {
    checkSiteOptions(options, more, where);
    const { fatalErrorMessage: text = __('An unexpected error has occurred') } = options;
    this.options = { ...options };
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.serializers = new Serializers(options.serializers ?? {}, options.prefer === 'content-type');
    this.chooseLocale = localeChooser(options.locales ?? ['en']);
    this.post = new Post(options.store ?? memoryStore(), options.sessionId);
    this.guard = new LoopGuard(options.forwardUrl ?? '/');
    this.domain = textdomain(options.domain);
    this.showErrors = options.showErrors ?? false;
    this.fatalErrorMessage = typeof text === 'string' ? defaultText('{text}', { text }) : text;
  }
}
