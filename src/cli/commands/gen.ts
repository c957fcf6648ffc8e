import { dirname, join } from 'node:path';
import { type Generated, generate } from '../../generate/generate.js';
import { OutputError } from '../../generate/output.js';
import { scaffold } from '../../generate/scaffold.js';
import { CommandError, defineCommand, type ExitCode, UsageError } from '../command.js';
import { specArgument } from '../spec-argument.js';
import { colour, errorColour, print, printError, withProgress } from '../terminal.js';

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

function reportDrift({ changed }: Generated, outDir: string): ExitCode {
  if (changed.length === 0) {
    print(`${outDir} is up to date.`);
    return 0;
  }
  for (const path of changed) printError(`${errorColour.red('out of date:')} ${path}`);
  printError('Run `keelson gen` without --check, and commit the result.');
  return 1;
}

function report({ contract: { model }, changed }: Generated, outDir: string): void {
  const contents = `${count(model.operations.length, 'operation')}, ${count(Object.keys(model.schemas).length, 'schema')}`;
  print(
    changed.length > 0
      ? `${colour.green('Generated')} ${outDir}: ${contents}.`
      : `${outDir} is up to date: ${contents}.`,
  );
}

function explain(error: unknown): never {
  throw error instanceof OutputError ? new CommandError(error.message) : error;
}

export default defineCommand({
  usage: '[spec]',
  details: 'It replaces only files that it generated, and leaves them all as they were if the document has an error.',
  options: {
    out: { type: 'string', value: 'dir', description: 'Where to write. Default: generated, beside the document' },
    check: { type: 'boolean', description: 'Write nothing, and exit with 1 if the output is out of date' },
    scaffold: { type: 'boolean', description: 'Also add a handler that answers 501 for each operation without one' },
    handlers: { type: 'string', value: 'dir', default: 'handlers', description: 'Where --scaffold writes' },
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that are URLs' },
  },
  example: 'keelson gen\nkeelson gen api.yaml --out src/api --scaffold',
  async run([given], options) {
    if (options.check && options.scaffold)
      throw new UsageError('--check writes nothing, so it cannot go with --scaffold.');
    const spec = specArgument(given);
    const outDir = options.out ?? join(dirname(spec), 'generated');
    const generated = await withProgress(`Generating from ${spec}`, () =>
      generate(spec, outDir, { check: options.check, remoteRefs: options['remote-refs'] }),
    ).catch(explain);

    const { warnings, model } = generated.contract;
    if (warnings.length > 0) {
      const command = `keelson check${given === undefined ? '' : ` ${given}`}`;
      printError(
        `${errorColour.yellow(count(warnings.length, 'warning'))} in the document. Run \`${command}\` to see why.`,
      );
    }
    if (options.check) return reportDrift(generated, outDir);
    report(generated, outDir);
    if (options.scaffold) {
      const { files, operations } = await scaffold(model, {
        handlersDir: options.handlers,
        generatedDir: outDir,
      }).catch(explain);
      print(
        operations.length > 0
          ? `${colour.green('Scaffolded')} ${count(operations.length, 'handler')}.`
          : 'Every operation has a handler.',
      );
      for (const path of files) print(`  ${path}`);
    }
    return 0;
  },
});
