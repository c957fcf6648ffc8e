import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { parse } from 'yaml';
import { isRecord } from '../../src/contract/record.js';
import { generate } from '../../src/generate/generate.js';
import { type Block, blocksOf } from './markdown.js';

/** Where on which page each file's text starts. */
type Origins = Map<string, { page: string; line: number }>;

function merge(base: unknown, addition: unknown): unknown {
  if (!isRecord(base) || !isRecord(addition)) return addition;
  const merged = Object.entries(addition).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

async function writeContract(blocks: Block[], project: string, shop: string): Promise<void> {
  const parts = blocks.filter(({ info }) => info === 'yaml contract').map(({ text }) => parse(text, { merge: true }));
  const generated = join(project, 'openapi/generated');
  if (parts.length > 0) {
    await generate(parts.reduce(merge, { openapi: '3.1.0', info: { title: 'Example', version: '1' } }), generated);
  } else if (blocks.some(({ text }) => text.includes('openapi/generated'))) {
    if (!existsSync(shop)) await generate('openapi/openapi.yaml', shop);
    // Each page gets a copy, so that its `declare module` reaches no other.
    cpSync(shop, generated, { recursive: true });
  }
}

/** Where a page shows a file more than once, the others import its last version. */
function writeModules(page: string, blocks: Block[], project: string, origins: Origins): void {
  for (const { text, line } of blocks.filter(({ info }) => info === 'ts' || info === 'typescript').reverse()) {
    const named = join(project, /^\/\/ (\w[\w./-]*\.ts)\b/.exec(text)?.[1] ?? `handlers/example-${line}.ts`);
    const path = origins.has(named) ? named.replace(/\.ts$/, `-${line}.ts`) : named;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    origins.set(path, { page, line });
  }
}

function typeFaults(origins: Origins, folder: string): string[] {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram([...origins.keys()], { ...options, moduleDetection: ts.ModuleDetectionKind.Force });
  return program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(folder))
    .flatMap((file) =>
      [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((fault) => {
        const { page, line } = origins.get(file.fileName) ?? { page: relative(folder, file.fileName), line: 1 };
        const position = file.getLineAndCharacterOfPosition(fault.start ?? 0);
        const message = ts.flattenDiagnosticMessageText(fault.messageText, '\n');
        return `${page}:${line + position.line}:${position.character + 1} TS${fault.code} ${message}`;
      }),
    );
}

/** Lays each page out as a project in `folder`, and checks them all as one program. */
export async function checkExamples(pages: string[], folder: string): Promise<{ examples: number; faults: string[] }> {
  const origins: Origins = new Map();
  const faults: string[] = [];
  for (const page of pages) {
    const blocks = blocksOf(readFileSync(page, 'utf8'));
    const project = join(folder, page.replace(/\W/g, '-'));
    try {
      await writeContract(blocks, project, join(folder, 'shop'));
      writeModules(page, blocks, project, origins);
    } catch (error) {
      faults.push(`${page} has a contract that does not load:\n${error instanceof Error ? error.message : error}`);
    }
  }
  return { examples: origins.size, faults: [...faults, ...typeFaults(origins, folder)] };
}
