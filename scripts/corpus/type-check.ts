import { fileURLToPath } from 'node:url';
import type { CompilerOptions } from 'typescript';
import { ts } from '../../src/generate/compiler.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The strictest project that generated code has to suit, with 'keelson' read from its source. */
export const STRICTEST: CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  typeRoots: [`${root}node_modules/@types`],
  paths: { keelson: [`${root}src/index.ts`], 'keelson/*': [`${root}src/*/index.ts`] },
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
  noEmit: true,
};

export interface CompileError {
  line: number;
  message: string;
}

/** One program for all the files. The function that it gives checks one of them. */
export function typeChecker(files: string[], options: CompilerOptions = STRICTEST): (file: string) => CompileError[] {
  const program = ts.createProgram(files, options);
  return (file) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} is not in the program.`);
    const diagnostics = [
      ...program.getOptionsDiagnostics(),
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ];
    return diagnostics.map(({ start = 0, messageText }) => ({
      line: source.getLineAndCharacterOfPosition(start).line + 1,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  };
}
