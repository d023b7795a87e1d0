// dist/portable/: what package.json gives browsers and edge runtimes. It holds no code of the library, only
// the names. A bundler cannot drop part of a CommonJS file, but it does drop a whole file that package.json
// calls free of side effects, when no name is imported from it.
import fs from 'node:fs';
import { front } from './commonjs.mjs';

/** Files of dist/ that the core loads on first use, and that only a program which imports one of `names` can need. */
const OPTIONAL = [
  { files: /message-?format/, names: ['__mf', 'textdomain', 'Message'] },
  { files: /^\.\/translate-/, names: ['textdomain', 'Message'] },
  { files: /message-restore/, names: ['Message'] },
  { files: /^\.\/(format|backends|dispatch|value)-|date-fns-utc/, names: ['dispatchers'] },
];

const isOptional = (file) => OPTIONAL.some(({ files }) => files.test(file));

/** Has the core ask a table for the optional files, so that a bundler does not find them through it. */
export function withoutOptional(code) {
  const files = new Set();
  const rest = code.replace(/require\("([^"]+)"\)/g, (call, file) => {
    if (!isOptional(file)) return call;
    files.add(file);
    return `optional["${file}"]()`;
  });
  // With two bundles in one page, one's dispatcher shows the other's messages, and borrows what it lacks for that.
  const table = `const optional = (exports.optional = Object.create(shared("optional", () => ({}))));\n`;
  return { code: rest + table, files: [...files] };
}

/**
 * The core's exports to the other files, as a list in which they look up by number: a minifier cannot shorten
 * the names of members, and there are well over a hundred. `needsNode` is also used by name, below.
 */
export function numberExports(files) {
  const core = files.get('./core-code.js');
  // esbuild may know a thing by other names in its own file, between files, and where it is imported.
  const locals = [];
  core.code = core.code.replace(/^exports\.([\w$]+) = ([\w$]+);\n/gm, (line, name, local) => {
    locals[core.names.indexOf(name)] = local;
    return name === 'needsNode' ? line : '';
  });
  core.code += `exports.list = [${locals.join(', ')}];\n`;
  const numbered = (binding) => {
    const [name, local = name] = binding.split(': ');
    if (!locals[core.names.indexOf(name)]) throw new Error(`the core does not export ${name}`);
    return `${core.names.indexOf(name)}: ${local}`;
  };
  for (const file of files.values()) {
    file.code = file.code.replace(
      /^const \{ (.*) \} = require\("\.\/core-code\.js"\);$/m,
      (_, names) =>
        `const { ${names.split(', ').map(numbered).join(', ')} } = require("./core-code.js").list;`,
    );
  }
}

/** The code that fills that table, for a file from which dist/ is `home`. */
export function providing(files, home = '.') {
  const loaders = files.map((file) => `  "${file}": () => require("${home}${file.slice(1)}"),\n`);
  return [
    `const { optional } = require("${home}/core-code.js");`,
    `Object.assign(Object.getPrototypeOf(optional), Object.assign(optional, {\n${loaders.join('')}}));\n`,
  ].join('\n');
}

/** `files` are the optional files, and `refused` the entry points that need Node. */
export function buildPortable(namesOf, files, refused) {
  fs.mkdirSync('dist/portable/optional', { recursive: true });
  const write = (name, text) => fs.writeFileSync(`dist/portable/${name}`, text);

  write('core.js', front(providing(files, '..'), '../core.js', namesOf('core')));
  const apart = [...new Set(OPTIONAL.flatMap(({ names }) => names))];
  const lines = apart.map((name) => {
    const groups = OPTIONAL.filter((group) => group.names.includes(name));
    const own = files.filter((file) => groups.some((group) => group.files.test(file)));
    const home = namesOf('core-base').includes(name) ? 'core-base' : 'core';
    write(`optional/${name}.js`, front(providing(own, '../..'), `../../${home}.js`, [name]));
    return `export { ${name} } from "./optional/${name}.js";\n`;
  });
  const always = namesOf('core').filter((name) => !apart.includes(name));
  write('core.mjs', `export { ${always.join(', ')} } from "../core-base.js";\n${lines.join('')}`);
  write('logger.js', front('require("../core.js");', '../logger-code.js', namesOf('logger')));

  for (const name of ['index', 'core']) write(`${name}.d.mts`, `export * from "../types/src/${name}.js";\n`);

  for (const name of refused) {
    const refusal = `require("../core-code.js").needsNode('"reasonlog/${name}"').run()`;
    write(`${name}.js`, `module.exports = ${refusal};\n`);
    const names = namesOf(name).map((one) => `default as ${one}`);
    write(`${name}.mjs`, `export { ${names.join(', ')} } from "./${name}.js";\n`);
  }
}
