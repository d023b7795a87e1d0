// Writes dist/types/: the declarations of the entry points, and only those others that they lead to.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import manifest from '../package.json' with { type: 'json' };

const { options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', { noCheck: true }, ts.sys);
const entryPoints = Object.values(manifest.exports).flatMap(({ types }) =>
  types ? path.resolve(path.relative('dist/types', types).replace(/d\.ts$/, 'ts')) : [],
);
const program = ts.createProgram(entryPoints, { ...options, emitDeclarationOnly: true });

const reached = new Set(entryPoints.map((file) => program.getSourceFile(file)));
for (const source of reached) {
  const { diagnostics } = program.emit(source, (file, text) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      const { resolvedModule } = ts.resolveModuleName(fileName, source.fileName, options, ts.sys);
      reached.add(program.getSourceFile(resolvedModule.resolvedFileName));
    }
  });
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}
