import type { AnyValues } from '../message/placeholders';
import { isRecord } from '../support/check';
import { shared } from '../support/shared';
import { type Context, contextOf } from '../value/context';
import { force } from '../value/functions';
import { membersOf } from '../value/members';

/** Gives the context to add to a report that is being made. */
export type Provider = () => AnyValues | undefined;

export const providers = shared('providers', () => new Set<Provider>());

/** `context` over what the providers have to add at this moment, with its lazy values computed. */
export function complete(context: Context): Context {
  if (providers.size === 0) return context.resolved();
  const provided = [...providers]
    .map((provide) => force('addContext()', provide, providers))
    .filter(isRecord)
    .map(membersOf);
  return contextOf(Object.assign({}, ...provided) as object)
    .merge(context)
    .resolved();
}
