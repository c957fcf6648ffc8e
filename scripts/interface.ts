/**
 * `npm run interface [-- --check]`, after a build: writes or compares the report of all that users may rely on.
 * That is each entry's exports, every declaration that those mention, and the commands with their flags.
 * Without `--check`, it also copies each command's help into docs/commands.md.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { COMMAND_NAMES, type CommandName, loadCommand } from '../src/cli/catalogue.js';
import { commandHelp } from '../src/cli/help.js';
import { coloursFor } from '../src/cli/terminal.js';

const REPORT = 'public-interface.txt';

const manifest: { exports: Record<string, { types?: string }> } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).flatMap(([path, { types }]) =>
  types ? [{ name: path.replace('.', 'keelson'), file: resolve(types) }] : [],
);
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The top-level statements in `dist/` that declare the symbol. */
function statementsOf(symbol: ts.Symbol | undefined): ts.Node[] {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return (target?.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent) && node.parent.fileName.startsWith(resolve('dist')));
}

function textOf(statement: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["']\.[^)]*\)\./g, '');
}

function entrySection({ name, file }: { name: string; file: string }, shown: Set<ts.Node>): string {
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${file} is missing. Run \`npm run build\` first.`);
  const exported = checker.getExportsOfModule(module).sort((left, right) => (left.name < right.name ? -1 : 1));
  const items = exported.map((symbol) => {
    const statements = statementsOf(symbol);
    for (const statement of statements) shown.add(statement);
    const kind = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration) ? 'export type' : 'export';
    return [`## ${kind} ${symbol.name}`, ...statements.map(textOf)].join('\n');
  });
  return [`# ${name}`, ...items].join('\n\n');
}

function mentionedSection(shown: Set<ts.Node>): string {
  const reached = new Set(shown);
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) for (const it of statementsOf(checker.getSymbolAtLocation(node))) reached.add(it);
    ts.forEachChild(node, visit);
  };
  for (const statement of reached) visit(statement);
  const texts = [...reached].filter((statement) => !shown.has(statement)).map(textOf);
  return ['# Mentioned by the exports', ...texts.sort()].join('\n\n');
}

async function commandLines(name: CommandName): Promise<string> {
  const { usage, options } = await loadCommand(name);
  const flags = Object.entries(options).map(
    ([flag, option]) => `  --${flag} ${JSON.stringify({ ...option, description: undefined, value: undefined })}`,
  );
  return [`keelson ${name} ${usage}`, ...flags].join('\n');
}

async function copyHelp(page: string): Promise<void> {
  let text = readFileSync(page, 'utf8');
  for (const name of COMMAND_NAMES) {
    const help = commandHelp(name, await loadCommand(name), coloursFor(process.stdout, { NO_COLOR: '1' }));
    text = text.replace(new RegExp(`(?<=^## ${name}\\n\\n\`{3}text\\n)[^]*?(?=\\n\`{3}$)`, 'm'), () => help);
  }
  writeFileSync(page, text);
}

const shown = new Set<ts.Node>();
const report = `${[
  'Written by `npm run interface`. Releases add to this, and never take away.',
  ...entries.map((entry) => entrySection(entry, shown)),
  mentionedSection(shown),
  '# Commands',
  ...(await Promise.all(COMMAND_NAMES.map(commandLines))),
].join('\n\n')}\n`;

if (!process.argv.includes('--check')) {
  writeFileSync(REPORT, report);
  await copyHelp('docs/commands.md');
} else if (readFileSync(REPORT, 'utf8').replaceAll('\r\n', '\n') !== report) {
  console.error(`The public interface changed. Run \`npm run interface\`, and review the diff of ${REPORT}.`);
  process.exitCode = 1;
}
