import type { Domain, Message } from '../../src/core';
import { textdomain } from '../../src/index';
import { checkAccept, type ReasonSet } from '../../src/setup/for-adapters';
import { DEFAULT_LIMITS, type Limits } from './content/limits';
import { Serializers } from './content/serializers';
import { type Language, languageChooser } from './language';
import { LoopGuard } from './loop-guard';
import { Queues } from './messages/queues';
import { memoryStore } from './messages/store';
import { checkSiteOptions, type AdapterOptions } from './options';
import { __ } from './own';
import { underBase } from './url';

/** What all requests to one application share: its options, and what is made from them once. */
export class Site {
  readonly options: AdapterOptions<unknown>;
  readonly limits: Limits;
  readonly serializers: Serializers;
  readonly chooseLanguage: (acceptLanguage: string) => Language;
  /** @internal The reasons of `sessionMessages`. */
  readonly forVisitors: ReasonSet | undefined;
  readonly queues: Queues;
  /** Without a slash at its end. */
  readonly basePath: string;
  readonly forwardUrl: string;
  readonly guard: LoopGuard;
  readonly domain: Domain;
  readonly showErrors: boolean;
  readonly fatalErrorMessage: Message;

  constructor(options: AdapterOptions<never>, more: readonly string[], where: string) {
    checkSiteOptions(options, more, where);
    const { fatalErrorMessage: text = __('An unexpected error has occurred') } = options;
    // Its functions get only the requests of the server that they were written for.
    this.options = { ...options } as AdapterOptions<unknown>;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.serializers = new Serializers(options.serializers ?? {}, options.prefer === 'content-type');
    this.chooseLanguage = languageChooser(options.locales);
    const { sessionMessages } = options;
    this.forVisitors =
      sessionMessages === undefined ? undefined : checkAccept(sessionMessages, `${where}.sessionMessages`);
    this.queues = new Queues(options.store ?? memoryStore(), this.options.sessionId);
    this.basePath = options.basePath?.replace(/\/$/, '') ?? '';
    this.forwardUrl = underBase(this.basePath, options.forwardUrl ?? '/');
    this.guard = new LoopGuard(this.forwardUrl, this.basePath);
    this.domain = textdomain(options.domain);
    this.showErrors = options.showErrors ?? false;
    this.fatalErrorMessage = typeof text === 'string' ? this.domain.__(text) : text;
  }
}
