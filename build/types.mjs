// dist/types/: the declarations of the entry points, and only those others that they lead to.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const declarationOf = (source) => path.join('dist/types', source.replace(/ts$/, 'd.ts'));

/** A user's compiler can name a type only by an entry point that is part of the program. */
function include(source, others) {
  fs.appendFileSync(
    declarationOf(source),
    others.map((other) => `import type {} from '${other}';\n`).join(''),
  );
}

function removeAllBut(folder, kept) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) removeAllBut(file, kept);
    else if (!kept.has(file)) fs.rmSync(file);
  }
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

export function buildTypes({ index, core, logger }, adapters) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });

  include(logger, ['./core']);
  for (const [name, source] of Object.entries(adapters))
    include(source, ['../../src/index', ...(name === 'web' || name === 'otel' ? [] : ['../web/index'])]);

  const reached = new Set([index, core, logger, ...Object.values(adapters)].map(declarationOf));
  for (const file of reached) {
    // Where tsc infers a type, it takes it from src/index, which would bring Node's types into the core's.
    const own = fs.readFileSync(file, 'utf8');
    const text = /types.src.(?!backends|node)/.test(file)
      ? own.replace(/(import\("[./]*\.)"/g, '$1/api"')
      : own;
    fs.writeFileSync(file, text);
    const imports = text.matchAll(/(?:from |import ?\(?)['"](\.[^'"]*)['"]/g);
    for (const [, other] of imports)
      reached.add(path.join(path.dirname(file), `${other.replace(/\.$/, './index')}.d.ts`));
  }
  removeAllBut('dist/types', reached);
}
