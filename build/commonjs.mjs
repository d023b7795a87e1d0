// esbuild shares code between files only as ES modules. This turns those into CommonJS, in which an imported
// name is a plain constant: as fast as within one file, but blind to an `export let`, which eslint forbids.
import { isBuiltin } from 'node:module';
import { parse } from '@babel/parser';
import { transformSync } from 'esbuild';

/** The options of esbuild that give what `toCommonJs()` takes. */
export const BUNDLE = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'esm',
  outdir: 'dist',
  write: false,
  metafile: true,
  logLevel: 'warning',
  // As literals, such patterns are worked out whenever the file is parsed, and one with the flag v would keep an
  // older browser from parsing the whole bundle.
  supported: { 'regexp-unicode-property-escapes': false, 'regexp-set-notation': false },
};

/** In an application's ESM bundle there is no require() that could load Node's own modules. */
function withoutRequiredBuiltIns(code) {
  return code.replace(/(?<![\w.$])require\("([\w:/]+)"\)/g, (call, name) =>
    isBuiltin(name) ? `process.getBuiltinModule("${name}")` : call,
  );
}

/** In the form in which Node's `import` and bundlers find the names. */
function exportsOf(pairs) {
  return [
    `Object.defineProperty(exports, "__esModule", { value: true });`,
    ...pairs.map(([name, value]) => `exports.${name} = ${value};`),
  ].join('\n');
}

/**
 * A file that runs `first` and then exports `names` from `file`. To find the names in a CommonJS file, `import`
 * scans all its text, which takes longer than running it: so an entry point is short.
 */
export function front(first, file, names) {
  const list = exportsOf(names.map((name) => [name, `code.${name}`]));
  // Without the function, webpack sees that the names are only handed on, and passes over the whole file.
  return `'use strict';\nfunction load() {\n${first}\nreturn require("${file}");\n}\nconst code = load();\n${list}\n`;
}

/**
 * Less for V8 to parse. Top-level names stay, for stacks, and lines stay short, since Node prints the one that
 * threw. A string is not left broken over lines: Rollup would indent what is inside it.
 */
export function compact(code) {
  const { target, supported } = BUNDLE;
  const lines = transformSync(code, { minify: true, lineLimit: 120, target, supported }).code;
  return lines.replace(/\\[^]/g, (escape) => (escape === '\\\n' ? '' : escape));
}

/** esbuild's stand-in for require() in an ES module. */
const isStandIn = (identifier) => identifier.name === '__require';

function toRequire({ source, specifiers }, rename) {
  const call = `require(${JSON.stringify(rename(source.value))})`;
  const whole = specifiers
    .filter((one) => !one.imported)
    .map(({ local }) => `const ${local.name} = ${call};`);
  const named = specifiers
    .filter((one) => one.imported && !isStandIn(one.local))
    .map(({ imported, local }) =>
      imported.name === local.name ? local.name : `${imported.name}: ${local.name}`,
    );
  if (named.length > 0) whole.push(`const { ${named.join(', ')} } = ${call};`);
  return whole.join('\n') || `${call};`;
}

/** Gives the code, and the names that it exports. `rename` maps the path of each import. */
export function toCommonJs(text, rename = (file) => file) {
  const { body, interpreter } = parse(text, { sourceType: 'module', attachComment: false }).program;
  const imports = [];
  const exported = [];
  let whole;
  let rest = '';
  let position = interpreter?.end ?? 0;
  for (const node of body) {
    if (node.type === 'ImportDeclaration') {
      imports.push(toRequire(node, rename));
    } else if (node.type === 'ExportNamedDeclaration') {
      const own = node.specifiers.filter(({ local }) => !isStandIn(local));
      exported.push(...own.map((one) => [one.exported.name, one.local.name]));
    } else if (node.type === 'ExportDefaultDeclaration') {
      whole = text.slice(node.declaration.start, node.declaration.end); // a package that was CommonJS
    } else if (node.type !== 'VariableDeclaration' || !isStandIn(node.declarations[0].id)) {
      continue;
    }
    rest += text.slice(position, node.start);
    position = node.end + 1;
  }
  rest = (rest + text.slice(position)).replaceAll('__require("', 'require("');
  const lines = [
    ...(interpreter ? [`#!${interpreter.value}`] : []),
    `'use strict';`,
    ...imports,
    rest,
    whole ? `module.exports = ${whole};` : exportsOf(exported),
  ];
  return { code: withoutRequiredBuiltIns(`${lines.join('\n')}\n`), names: exported.map(([name]) => name) };
}
