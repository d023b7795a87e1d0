import { inLanguage, ownWord } from './words';

// The texts that `report.validate()` and the web adapters show, model-translated, in the languages of words.ts.
// prettier-ignore
const TEXTS = new Map<string, readonly string[]>([
  ['The input is not valid', [
    'Die Eingabe ist ungültig',
    'De invoer is ongeldig',
    'La saisie n’est pas valide',
    'Los datos no son válidos',
  ]],
  ['The input has one mistake', [
    'Die Eingabe enthält einen Fehler',
    'De invoer bevat één fout',
    'La saisie contient une erreur',
    'Los datos contienen un error',
  ]],
  ['The input has {count} mistakes', [
    'Die Eingabe enthält {count} Fehler',
    'De invoer bevat {count} fouten',
    'La saisie contient {count} erreurs',
    'Los datos contienen {count} errores',
  ]],
  ['The input has {count} mistakes ({omitted} not listed)', [
    'Die Eingabe enthält {count} Fehler ({omitted} nicht aufgeführt)',
    'De invoer bevat {count} fouten ({omitted} niet vermeld)',
    'La saisie contient {count} erreurs ({omitted} hors liste)',
    'Los datos contienen {count} errores ({omitted} sin mostrar)',
  ]],
  ['An unexpected error has occurred', [
    'Ein unerwarteter Fehler ist aufgetreten',
    'Er is een onverwachte fout opgetreden',
    'Une erreur inattendue s’est produite',
    'Se ha producido un error inesperado',
  ]],
  ['The parameter {name} is missing', [
    'Der Parameter {name} fehlt',
    'De parameter {name} ontbreekt',
    'Le paramètre {name} est manquant',
    'Falta el parámetro {name}',
  ]],
  ['The parameter {name} must be of type {type}', [
    'Der Parameter {name} muss vom Typ {type} sein',
    'De parameter {name} moet van het type {type} zijn',
    'Le paramètre {name} doit être de type {type}',
    'El parámetro {name} debe ser de tipo {type}',
  ]],
  ['The parameter {name} is not valid', [
    'Der Parameter {name} ist ungültig',
    'De parameter {name} is ongeldig',
    'Le paramètre {name} n’est pas valide',
    'El parámetro {name} no es válido',
  ]],
  ['There is nothing at {path}', [
    'Unter {path} gibt es nichts',
    'Op {path} staat niets',
    'Il n’y a rien à l’adresse {path}',
    'No hay nada en {path}',
  ]],
  ['The method {method} is not allowed here', [
    'Die Methode {method} ist hier nicht erlaubt',
    'De methode {method} is hier niet toegestaan',
    'La méthode {method} n’est pas autorisée ici',
    'El método {method} no está permitido aquí',
  ]],
  ['The request is malformed: {problem}', [
    'Die Anfrage ist fehlerhaft: {problem}',
    'Het verzoek is onjuist opgebouwd: {problem}',
    'La requête est mal formée : {problem}',
    'La solicitud está mal formada: {problem}',
  ]],
  ['The request is larger than {limit BYTES}', [
    'Die Anfrage ist größer als {limit BYTES}',
    'Het verzoek is groter dan {limit BYTES}',
    'La requête dépasse {limit BYTES}',
    'La solicitud supera {limit BYTES}',
  ]],
  ['Content of type {type} is not supported', [
    'Inhalt vom Typ {type} wird nicht unterstützt',
    'Inhoud van het type {type} wordt niet ondersteund',
    'Le contenu de type {type} n’est pas pris en charge',
    'No se admite contenido de tipo {type}',
  ]],
  ['{_count} more messages were left out', [
    '{_count} weitere Meldungen wurden ausgelassen',
    'Er zijn nog {_count} meldingen weggelaten',
    '{_count} autres messages ont été omis',
    'Se han omitido {_count} mensajes más',
  ]],
]);

/** One of the library's own texts or a reason's label, if it ships in the locale's language. */
export function ownText(msgid: string, locale: string): string | undefined {
  return inLanguage(TEXTS.get(msgid), locale) ?? ownWord(msgid, locale);
}
