// Prints a component as its own compiler turns it into a script, or fails as that does.
import fs from 'node:fs';

const [file] = process.argv.slice(2);
const source = fs.readFileSync(file, 'utf8');

const COMPILERS = {
  async vue() {
    const { compileScript, parse } = await import('@vue/compiler-sfc');
    const { descriptor, errors } = parse(source);
    if (errors.length > 0) throw errors[0];
    return compileScript(descriptor, { id: file, inlineTemplate: true }).content;
  },
  async svelte() {
    const { compile } = await import('svelte/compiler');
    return compile(source, { filename: file }).js.code;
  },
  async astro() {
    const { transform } = await import('@astrojs/compiler');
    const { code, diagnostics } = await transform(source, {
      filename: file,
      resolvePath: async (name) => name,
    });
    const error = diagnostics.find(({ severity }) => severity === 1);
    if (error) throw new Error(error.text);
    return code;
  },
};

console.log(await COMPILERS[file.split('.').at(-1)]());
