import { shared } from '../support/shared';
import { storage } from '../support/storage';
import type { Context } from '../value/context';
import { NO_VALUES, type Values } from '../value/values';

/** What a message takes from the scope that it is shown in. */
export interface Ambient {
  readonly locale: string | (() => string | undefined) | undefined;
  readonly context: Context;
  /** The innermost scope. If it has a context, that is the newer one: `report.assign()` has added to it. */
  readonly scope?: object & { readonly context?: Context };
}

function ambient(): Ambient | undefined {
  return storage.getStore() as Ambient | undefined;
}

export function scopeLocale(): string | undefined {
  const locale = ambient()?.locale;
  return typeof locale === 'function' ? locale() : locale;
}

export interface Query {
  /** Without context markers. */
  readonly msgid: string;
  readonly msgctxt: string | undefined;
  readonly plural: string | undefined;
  readonly count: number | undefined;
  readonly markers: readonly string[];
}

export interface Translation {
  readonly text: string;
  /** The locale that had it, which after a fall-back is not the one asked for. */
  readonly locale: string;
}

/** What a message takes from its domain. */
export interface TextSource {
  readonly context: Context;
  readonly nativeLanguage: string;
  /** `undefined` means the source text. Without `locale`, the process's applies. Never throws. */
  find(query: Query, locale: string | undefined, context: Values): Translation | undefined;
}

export const DEFAULT_DOMAIN = 'default';
export const textSources = shared('textSources', () => new Map<string, TextSource>());

/** The context of a domain and of the current scope. */
export function ambientContext(name: string): Values {
  const domain = textSources.get(name)?.context;
  const state = ambient();
  const scope = state?.scope?.context ?? state?.context;
  return (domain && scope ? domain.merge(scope) : (domain ?? scope))?.resolved().values ?? NO_VALUES;
}
