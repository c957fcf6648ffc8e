/** `npm run corpus -- DIR`: every document must generate, compile, and start with all its validators compiled. */
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { print, printError, withProgress } from '../src/cli/terminal.js';
import { generate } from '../src/generate/generate.js';
import { scaffold } from '../src/generate/scaffold.js';
import { createApp } from '../src/index.js';
import { type CorpusDocument, documentsIn } from './corpus/documents.js';
import { typeChecker } from './corpus/type-check.js';

const STEPS = ['gen', 'tsc', 'start'] as const;
type Step = (typeof STEPS)[number];

interface Trial extends CorpusDocument {
  folder: string;
  files: string[];
  operations?: number;
  warnings?: number;
  /** The time of each step that passed. */
  seconds: Partial<Record<Step, number>>;
  failure?: { step: Step; message: string };
}

async function runStep(step: Step, trials: Trial[], run: (trial: Trial) => Promise<void> | void): Promise<void> {
  await withProgress(step, async (update) => {
    for (const trial of trials.filter(({ failure }) => !failure)) {
      update(`${step} ${trial.name}`);
      const start = performance.now();
      try {
        await run(trial);
        trial.seconds[step] = (performance.now() - start) / 1000;
      } catch (error) {
        trial.failure = { step, message: error instanceof Error ? error.message : String(error) };
      }
    }
  });
}

async function runAll(trials: Trial[]): Promise<void> {
  await runStep('gen', trials, async (trial) => {
    const [generatedDir, handlersDir] = [join(trial.folder, 'generated'), join(trial.folder, 'handlers')];
    const { contract, changed } = await generate(trial.path, generatedDir);
    const { files } = await scaffold(contract.model, { generatedDir, handlersDir });
    trial.files = [...changed, ...files];
    trial.operations = contract.model.operations.length;
    trial.warnings = contract.warnings.length;
  });

  const check = typeChecker(trials.flatMap(({ files }) => files));
  await runStep('tsc', trials, ({ files, folder }) => {
    const errors = files.flatMap((file) =>
      check(file).map(({ line, message }) => `${relative(folder, file)}:${line} ${message}`),
    );
    if (errors.length > 0) throw new Error(errors.slice(0, 10).join('\n'));
  });

  await runStep('start', trials, async ({ folder }) => {
    const { contract } = await import(pathToFileURL(join(folder, 'generated/index.ts')).href);
    const app = await createApp({ spec: contract, unimplemented: '501', precompile: true, logger: false });
    await app.close();
  });
}

function report(trials: Trial[]): void {
  const width = Math.max('document'.length, ...trials.map(({ name }) => name.length));
  const row = (name: string, cells: unknown[]): string =>
    name.padEnd(width) + cells.map((cell) => String(cell ?? '-').padStart(12)).join('');
  print(row('document', ['operations', 'warnings', ...STEPS]));
  for (const { name, operations, warnings, seconds, failure } of trials) {
    const steps = STEPS.map((step) => (failure?.step === step ? 'FAILED' : seconds[step]?.toFixed(1).concat(' s')));
    print(row(name, [operations, warnings, ...steps]));
  }
  for (const { name, failure } of trials)
    if (failure) printError(`\n${name} failed at ${failure.step}:\n${failure.message}`);
  print(`\n${trials.filter(({ failure }) => !failure).length} of ${trials.length} documents pass.`);
}

const [directory] = process.argv.slice(2);
const documents = directory && existsSync(directory) ? await documentsIn(directory) : [];
if (documents.length === 0) {
  printError('Name a folder that holds OpenAPI documents: npm run corpus -- DIR');
  process.exit(2);
}

const scratch = await mkdtemp(join(tmpdir(), 'keelson-corpus-'));
try {
  await writeFile(join(scratch, 'package.json'), '{ "type": "module" }');
  const trials = documents.map(
    (document, index): Trial => ({ ...document, folder: join(scratch, String(index)), files: [], seconds: {} }),
  );
  await runAll(trials);
  report(trials);
  process.exitCode = trials.some(({ failure }) => failure) ? 1 : 0;
} finally {
  await rm(scratch, { recursive: true });
}
