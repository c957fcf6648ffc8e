import { ContractError } from '../../contract/diagnostic.js';
import { diffContracts } from '../../diff/diff.js';
import { jsonReport, markdownReport, textReport } from '../../diff/report.js';
import { SourceError } from '../../diff/revision.js';
import { loadVersion } from '../../diff/source.js';
import { defineCommand, UsageError } from '../command.js';
import { colour, print, printError, withProgress } from '../terminal.js';

export default defineCommand({
  usage: '<old> <new>',
  details:
    'Each is a file, or a file in git as ref:path.\n' +
    'Exits with 1 if a change is breaking, and with 2 if either document cannot be read.',
  options: {
    format: {
      type: 'string',
      value: 'name',
      choices: ['text', 'json', 'markdown'],
      default: 'text',
      description: 'How to write the report',
    },
    json: { type: 'boolean', description: 'Short for --format json' },
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that point at a URL' },
  },
  example:
    'keelson diff main:openapi/openapi.yaml openapi/openapi.yaml\nkeelson diff v1.yaml v2.yaml --format markdown',

  async run([oldSource = '', newSource = ''], { format, json, 'remote-refs': remoteRefs }) {
    try {
      const changes = await withProgress(`Reading ${oldSource}`, async (update) => {
        const old = await loadVersion(oldSource, { remoteRefs });
        update(`Reading ${newSource}`);
        const current = await loadVersion(newSource, { remoteRefs });
        update('Comparing');
        return diffContracts(old, current);
      });
      if (json || format === 'json') print(jsonReport(changes));
      else print(format === 'markdown' ? markdownReport(changes) : textReport(changes, colour));
      return changes.some(({ breaking }) => breaking) ? 1 : 0;
    } catch (error) {
      if (error instanceof SourceError) throw new UsageError(error.message);
      if (!(error instanceof ContractError)) throw error;
      // A pipeline that lets an approved break through must not let a broken document through with it.
      printError(error.message);
      return 2;
    }
  },
});
