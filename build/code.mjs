// Our own code. A module that the source loads with require() becomes a file of its own, a "part", which a
// program that never uses it does not parse. What several files import lies in a chunk that they share.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { BUNDLE, toCommonJs } from './commonjs.mjs';
import { isTakenIn, vendorFile } from './vendor.mjs';

const FORMATS = 'src/format/others.ts';

const nameOf = (source) => source.replace(/^src\/|\.ts$/g, '').replaceAll('/', '-');

/** Leaves packages out, and notes in `taken` those that dist/vendor/ has to hold. */
function packages(taken) {
  return {
    name: 'packages',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^.]/ }, ({ path: name, kind }) => {
        if (kind === 'entry-point' || path.isAbsolute(name)) return undefined;
        if (!isTakenIn(name)) return { path: name, external: true };
        taken.add(name);
        return { path: `./vendor/${vendorFile(name)}.js`, external: true };
      });
    },
  };
}

/** Which source imports which. */
async function readGraph(sources, taken) {
  const { metafile } = await build({ ...BUNDLE, entryPoints: sources, plugins: [packages(taken)] });
  const links = (source) => metafile.inputs[source].imports.filter((link) => !link.external);
  const isLazy = (link) => link.kind === 'require-call';
  return {
    parts: Object.keys(metafile.inputs).flatMap((source) =>
      links(source).flatMap((link) => (isLazy(link) ? link.path : [])),
    ),
    reach(start, { lazily = false } = {}) {
      const found = new Set([start]);
      for (const source of found) {
        for (const link of links(source)) if (lazily || !isLazy(link)) found.add(link.path);
      }
      return found;
    },
  };
}

/**
 * esbuild makes a chunk for each set of entry points that share a module, and each file adds to the time that
 * loading takes. So all that "reasonlog" loads at once is gathered in two, the core and the rest, by having
 * whatever uses some of one import all of it.
 */
function gather(graph, { index, core, logger, 'core-base': base }) {
  const portable = new Set([core, logger].flatMap((source) => [...graph.reach(source, { lazily: true })]));
  const loaded = [...graph.reach(index)].filter((source) => source !== index);
  const inCore = loaded.filter((source) => graph.reach(base).has(source));
  const inNode = loaded.filter((source) => !portable.has(source));
  // Nearly every program goes on to open a file or to write JSON, so that is one more and not many.
  const inFormats = [...graph.reach(FORMATS)].filter(
    (source) => source !== FORMATS && !loaded.includes(source),
  );
  return {
    chunkName: (sources) =>
      (sources.includes(inCore[0]) && 'core-code') ||
      (sources.includes(inNode[0]) && 'index-code') ||
      `${nameOf(sources.at(-1))}-shared`,
    importsFor(source) {
      if (loaded.includes(source)) return [];
      const formats = inFormats.some((format) => graph.reach(source).has(format)) ? inFormats : [];
      return [...inCore, ...(portable.has(source) ? [] : inNode), ...formats];
    },
  };
}

function links(entryPoints, importsFor) {
  const names = new Map(Object.entries(entryPoints).map(([name, source]) => [path.resolve(source), name]));
  return {
    name: 'links',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, (found) => {
        const name = names.get(path.resolve(found.resolveDir, `${found.path}.ts`));
        const isApart = found.kind === 'require-call' || name === 'index';
        return name && isApart ? { path: `./${name}.js`, external: true } : undefined;
      });
      bundler.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        if (!names.has(file)) return undefined;
        const imports = importsFor(entryPoints[names.get(file)]).map(
          (source) => `import ${JSON.stringify(path.resolve(source))};`,
        );
        // A file without exports counts as CommonJS, and esbuild would wrap all that it imports in functions.
        return {
          contents: [fs.readFileSync(file, 'utf8'), ...imports, 'export {};'].join('\n'),
          loader: 'ts',
        };
      });
    },
  };
}

/** Gives each file's code and exported names by its path in dist/, and the packages that they expect in vendor/. */
export async function buildCode(entryPoints) {
  const taken = new Set();
  const graph = await readGraph(Object.values(entryPoints), taken);
  const all = {
    ...Object.fromEntries(graph.parts.map((source) => [nameOf(source), source])),
    ...entryPoints,
  };
  const { chunkName, importsFor } = gather(graph, entryPoints);
  const { metafile, outputFiles } = await build({
    ...BUNDLE,
    entryPoints: all,
    splitting: true,
    plugins: [packages(taken), links(all, importsFor)],
  });

  const renamed = new Map();
  for (const [file, { entryPoint, inputs }] of Object.entries(metafile.outputs)) {
    if (entryPoint) continue;
    const sources = Object.keys(inputs);
    renamed.set(`./${path.basename(file)}`, `./${sources.length > 0 ? chunkName(sources) : 'helpers'}.js`);
  }
  const rename = (file) => renamed.get(file) ?? file;

  const files = new Map(
    outputFiles.map(({ path: file, text }) => [rename(`./${path.basename(file)}`), toCommonJs(text, rename)]),
  );
  if (files.size < outputFiles.length) throw new Error('two files of dist/ have got one name');
  return { files, taken: [...taken] };
}
