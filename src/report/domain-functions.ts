// The functions with which a domain's code reports. Its catalogs and their configuration are in domain.ts.
import { gateOf } from '../entry/gates';
import { type TextSource, textSources } from '../message/ambient';
import { createFamily } from '../message/family';
import { NO_CONTEXT } from '../value/context';
import { createDefineErrors, type DefineErrors } from './define-errors';
import { createReporter, type Reporter } from './reporter';

type Functions = ReturnType<typeof createFamily> & { report: Reporter; defineErrors: DefineErrors };

/** Each installed copy has its own, since those of another version may lack what is new. */
const known = new Map<string, Functions>();

/** What all installed copies share of a domain. A new one has no translations. */
export function sourceOf(name: string): TextSource {
  if (!textSources.has(name))
    textSources.set(name, { context: NO_CONTEXT, nativeLanguage: 'en', find: () => undefined });
  return textSources.get(name) as TextSource;
}

export function functionsOf(name: string): Functions {
  let functions = known.get(name);
  if (!functions) {
    const family = createFamily(name);
    const report = createReporter({ gate: gateOf(name), domain: sourceOf(name), context: NO_CONTEXT });
    known.set(name, (functions = { ...family, report, defineErrors: createDefineErrors(name, family) }));
  }
  return functions;
}
