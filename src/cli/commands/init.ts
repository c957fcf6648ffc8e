import { relative } from 'node:path';
import { type Initialised, init } from '../../generate/init/init.js';
import { OutputError } from '../../generate/output.js';
import { CommandError, defineCommand } from '../command.js';
import { ownPackage } from '../own-package.js';
import { specArgument } from '../spec-argument.js';
import { colour, print, withProgress } from '../terminal.js';

const FILES_SHOWN = 30;

function report(directory: string, { written, kept, scriptNames }: Initialised): void {
  for (const path of written.slice(0, FILES_SHOWN)) print(`${colour.green('wrote')} ${path}`);
  if (written.length > FILES_SHOWN) print(`${colour.green('wrote')} ${written.length - FILES_SHOWN} more files`);
  for (const path of kept) print(`${colour.yellow('kept')}  ${path}, which was there already`);
  for (const [wanted, name] of Object.entries(scriptNames).filter(([wanted, name]) => wanted !== name)) {
    print(`${colour.yellow('kept')}  your script ${wanted}; Keelson's is ${name}`);
  }

  const way = relative('.', directory);
  const steps = [
    ...(way === '' ? [] : [`cd ${/^[\w./-]+$/.test(way) ? way : JSON.stringify(way)}`]),
    'npm install',
    `npm run ${scriptNames.dev}`,
  ];
  print(`\nNext:\n${steps.map((step) => `  ${colour.cyan(step)}`).join('\n')}`);
  print('\nThen open http://127.0.0.1:8000/docs.');
}

export default defineCommand({
  usage: '[dir]',
  details:
    'Without --from, the project is a small task list. It merges into an existing package.json,\n' +
    'overwrites no file, and asks nothing.',
  options: {
    from: { type: 'string', value: 'spec', description: 'Copy this document, and write a 501 handler per operation' },
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that are URLs' },
  },
  example: 'keelson init my-api\nkeelson init --from ../petstore.yaml',

  async run([directory = '.'], { from, 'remote-refs': remoteRefs }) {
    const options = { keelson: ownPackage(), from: from && specArgument(from), remoteRefs };
    try {
      report(directory, await withProgress('Writing the project', () => init(directory, options)));
      return 0;
    } catch (error) {
      throw error instanceof OutputError ? new CommandError(error.message) : error;
    }
  },
});
