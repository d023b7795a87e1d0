import type { Query } from '../message/ambient';
import type { Values } from '../value/values';
import { type Catalog, isFinished } from './catalog';
import { type Choice, parseChoice, score } from './msgctxt';
import type { PluralRule } from './plural';
import type { Translations } from './source';

/** One of the translations of a msgid. */
export interface Variant {
  readonly msgctxt: string;
  readonly choice: Choice | undefined;
  readonly isPlural: boolean;
  readonly msgstr: readonly string[];
}

/** The finished translations of a catalog, ready for look-up. cli/compile-module.ts writes the same look-up. */
export class CatalogTranslations implements Translations {
  readonly variants = new Map<string, Variant[]>();
  readonly rule: PluralRule;

  constructor({ entries, rule }: Catalog) {
    this.rule = rule;
    for (const { msgid, msgctxt, plural, msgstr } of entries.filter(isFinished)) {
      let variants = this.variants.get(msgid);
      if (!variants) this.variants.set(msgid, (variants = []));
      // An empty msgctxt stands in for none, but only where no entry is without one.
      variants[msgctxt === undefined ? 'unshift' : 'push']({
        msgctxt: msgctxt ?? '',
        choice: parseChoice(msgctxt),
        isPlural: plural !== undefined,
        msgstr,
      });
    }
  }

  find({ msgid, msgctxt = '', count, markers }: Query, context: Values): string | undefined {
    const variants = this.variants.get(msgid);
    if (!variants) return undefined;
    let best: Variant | undefined;
    let bestScore = 0;
    for (const variant of variants) {
      // The entry without conditions is what the others have to beat.
      let points = variant.msgctxt === msgctxt ? 0.5 : 0;
      if (variant.choice?.plain === msgctxt) points = score(variant.choice, markers, context);
      if (points <= bestScore) continue;
      best = variant;
      bestScore = points;
    }
    if (!best || count === undefined) return best?.msgstr[0] || undefined;
    if (!best.isPlural) return count === 1 ? best.msgstr[0] : undefined;
    return best.msgstr[this.rule.index(count)] || undefined;
  }
}
