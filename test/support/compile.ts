import path from 'node:path';
import ts from 'typescript';

/** The compiler's complaints about files inside the checkout, which import the built package by its name. */
export function typeErrors(sources: Record<string, string>) {
  const files = new Map(Object.entries(sources).map(([name, text]) => [path.join(__dirname, name), text]));
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (file) => files.get(file) ?? readFile(file);
  host.fileExists = (file) => files.has(file) || fileExists(file);
  const program = ts.createProgram([...files.keys()], options, host);
  return ts.getPreEmitDiagnostics(program).map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}
