// What the build has to tell rolldown beyond its options.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { RolldownMagicString } from 'rolldown';
import { Visitor } from 'rolldown/utils';

/** Another entry point's import of src/index.ts is resolved to `target`. */
export function mainEntryAs(target) {
  return {
    name: 'main-entry',
    resolveId: (source, importer) =>
      importer && path.resolve(importer, '..', source) === path.resolve('src/index') ? target : null,
  };
}

/** A module that the source loads with require() becomes a file of its own, which Node reads only when asked. */
export function lazyFiles() {
  return {
    name: 'lazy-files',
    async resolveId(source, importer, { kind }) {
      if (kind !== 'require-call' || !source.startsWith('.')) return null;
      const { id } = await this.resolve(source, importer);
      const fileName = path.relative('src', id).replace(/\.ts$/, '.js').replaceAll(path.sep, '-');
      this.emitFile({ type: 'chunk', id, fileName, preserveSignature: 'strict' });
      return { id: `./${fileName}`, external: true };
    },
  };
}

/** An application that bundles us into an ES module has no require() there with which to load Node's modules. */
export function builtInsWithoutRequire() {
  const PREFIX = '\0built-in:';
  return {
    name: 'built-ins',
    resolveId: (source) => (isBuiltin(source) ? PREFIX + source.replace('node:', '') : null),
    load: (id) =>
      id.startsWith(PREFIX)
        ? `module.exports = process.getBuiltinModule('${id.slice(PREFIX.length)}');`
        : null,
  };
}

/**
 * A page has no require(), and its bundler drops unused code only from imports. So each require() becomes an import,
 * except that of the packages in `commonJs`, from which nothing can be dropped.
 */
export function requireAsImport(commonJs) {
  return {
    name: 'require-as-import',
    transform(code, id) {
      if (!id.endsWith('.ts') || !code.includes('require(')) return null;
      const source = new RolldownMagicString(code);
      const visitor = new Visitor({
        CallExpression({ callee, arguments: [name], start, end }) {
          if (callee.name !== 'require' || commonJs.includes(name.value)) return;
          source.append(`import * as required${start} from ${name.raw};`);
          source.overwrite(start, end, `required${start}`);
        },
      });
      visitor.visit(this.parse(code, { lang: 'ts' }));
      return source.toString();
    },
  };
}

/** date-fns only formats dates for us, yet its English locale brings along all that parses one or words a distance. */
export function datesWithoutParsing() {
  const UNUSED = /date-fns.locale.en-US._lib.(match|formatDistance|formatRelative)\.js$/;
  return {
    name: 'dates-without-parsing',
    load: (id) => (UNUSED.test(id) ? `export const ${UNUSED.exec(id)[1]} = undefined;` : null),
  };
}

/** Adds a small file that has no source of its own. */
export function fileOf(fileName, source) {
  return {
    name: fileName,
    generateBundle() {
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
}

/** What a runtime without Node gets for an entry point that needs it: a program builds, and is told so when it runs. */
export function refusal(name, exports) {
  const message = `"reasonlog/${name}" needs Node, and this is the package for browsers and edge runtimes`;
  const source = `export let ${exports.join(', ')};\nthrow new TypeError('${message}');\n`;
  return fileOf(`needs-node/${name}.mjs`, source);
}
