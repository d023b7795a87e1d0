const LANGUAGES = ['de', 'nl', 'fr', 'es'];

// The library's own words, model-translated. They are code, not catalogs, so that a bundle has them too.
// prettier-ignore
const WORDS = new Map<string, readonly string[]>([
  ['TRACE', ['Ablauf', 'spoor', 'trace', 'traza']],
  ['ASSERT', ['Annahme', 'aanname', 'assertion', 'aserción']],
  ['INFO', ['Info', 'info', 'info', 'información']],
  ['NOTICE', ['Hinweis', 'melding', 'avis', 'aviso']],
  ['WARNING', ['Warnung', 'waarschuwing', 'avertissement', 'advertencia']],
  ['MISTAKE', ['Irrtum', 'vergissing', 'méprise', 'equivocación']],
  ['ERROR', ['Fehler', 'fout', 'erreur', 'error']],
  ['FAULT', ['Störung', 'storing', 'anomalie', 'fallo']],
  ['ALERT', ['Alarm', 'alarm', 'alerte', 'alerta']],
  ['FAILURE', ['Ausfall', 'uitval', 'panne', 'avería']],
  ['PANIC', ['Panik', 'paniek', 'panique', 'pánico']],
  ['HINT', ['Tipp', 'tip', 'conseil', 'sugerencia']],
]);

/** The one of `forms` that is in the locale's language. */
export function inLanguage(forms: readonly string[] | undefined, locale: string): string | undefined {
  const isTwoLetters = !/[a-z]/i.test(locale.charAt(2));
  return isTwoLetters ? forms?.[LANGUAGES.indexOf(locale.slice(0, 2).toLowerCase())] : undefined;
}

/** The label of a reason or a hint, if it ships in the locale's language. */
export function ownWord(reason: string, locale: string): string | undefined {
  return inLanguage(WORDS.get(reason), locale);
}
