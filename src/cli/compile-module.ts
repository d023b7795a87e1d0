// The text of the module that `compile` writes. It imports nothing. All that comes from a catalog goes in through
// `literal()`, but for the plural rule, which is written anew from its parsed form: numbers, `n` and operators.
import { ANY_DOMAIN } from '../node/catalogs/files';
import type { Expression } from '../translate/plural';
import type { CatalogTranslations, Variant } from '../translate/translations';

/** One domain's catalogs for one locale, best first. */
export interface Compiled {
  /** In small letters. */
  readonly domain: string;
  readonly locale: string;
  readonly catalogs: readonly CatalogTranslations[];
}

const NOTE = '// Written by "reasonlog compile". Edit the catalogs, not this file.\n';
const TYPE = "import('reasonlog').Translator";

export const DECLARATIONS = `${NOTE}export declare const translator: ${TYPE};\n`;

/** Does what CatalogTranslations does, and a test holds the two to the same answers. */
const LOOK_UP = `
function find([forms, plural, entries], { msgid, msgctxt = '', count, context = {}, markers }) {
  const holds = ([key, value]) =>
    (!markers || markers.includes(key)) && typeof context[key] !== 'object' && String(context[key]) === value;
  let text;
  let most = 0;
  for (const [msgstr, own = '', plain, alternatives] of entries.get(msgid) ?? []) {
    let points = own === msgctxt ? 0.5 : 0;
    if (plain === msgctxt) points = Math.max(0, ...alternatives.map((all) => (all.every(holds) ? all.length : 0)));
    if (points > most) [text, most] = [msgstr, points];
  }
  if (!Array.isArray(text)) return count === undefined || count === 1 ? text : undefined;
  const index = count === undefined ? 0 : plural(Number.isInteger(count) ? Math.abs(count) : 2);
  return text[index >= 0 && index < forms ? index : 0];
}

const localesOf = (domain) => domains.get(domain.toLowerCase()) ?? domains.get('${ANY_DOMAIN}');

function translate(request, locale) {
  for (const catalog of localesOf(request.domain)?.get(locale) ?? []) {
    const text = find(catalog, request);
    if (text) return text;
  }
  return undefined;
}
translate.locales = (domain) => Array.from(localesOf(domain)?.keys() ?? []);
`;

const EXPORTS = {
  module: 'export const translator = translate;',
  commonjs: 'exports.translator = translate;',
  typescript: `export const translator: ${TYPE} = translate;`,
};

/** In ASCII and without `<`, so that it reads the same in a page's own script element, in any charset. */
function literal(data: unknown): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(data).replace(/[<\x7f-\uffff]/g, escape);
}

function expressionText(expression: Expression): string {
  if (typeof expression !== 'object') return String(expression);
  const [operator, ...operands] = expression;
  const [a, b, c] = operands.map((operand) => expressionText(operand as Expression));
  if (operator === '?') return `(${a} ? ${b} : ${c})`;
  if (operator === '/') return `divide(${a}, ${b})`;
  if (operator === '%') return `(${a} % ${b} || 0)`;
  return `${/[<=>]/.test(operator) ? 'Number' : ''}(${a} ${operator} ${b})`;
}

function variantData({ msgstr, isPlural, msgctxt, choice }: Variant): unknown[] {
  const text = isPlural ? msgstr : msgstr[0];
  return choice ? [text, msgctxt, choice.plain, choice.alternatives] : msgctxt ? [text, msgctxt] : [text];
}

/** A Map and no object, in which `__proto__` would be no key like any other. */
function mapText(pairs: readonly (readonly [key: string, value: string])[]): string {
  return `new Map([\n${pairs.map(([key, value]) => `[${literal(key)}, ${value}],\n`).join('')}])`;
}

function catalogText({ rule, variants }: CatalogTranslations): string {
  const entries = mapText([...variants].map(([msgid, all]) => [msgid, literal(all.map(variantData))]));
  return `[${rule.forms}, (n) => ${expressionText(rule.expression)}, ${entries}]`;
}

export function moduleText(compiled: readonly Compiled[], syntax: keyof typeof EXPORTS): string {
  const localesText = (name: string): string =>
    mapText(
      compiled
        .filter(({ domain }) => domain === name)
        .map(({ locale, catalogs }) => [locale, `[${catalogs.map(catalogText).join(', ')}]`]),
    );
  const names = [...new Set(compiled.map(({ domain }) => domain))];
  return [
    `/* eslint-disable */\n// @ts-nocheck\n${NOTE}`,
    'const divide = (a, b) => (b === 0 ? 0 : Math.trunc(a / b));\n',
    `const domains = ${mapText(names.map((name) => [name, localesText(name)]))};`,
    LOOK_UP,
    `${EXPORTS[syntax]}\n`,
  ].join('\n');
}
