import { checkContract } from '../../check/check.js';
import { jsonReport, textReport } from '../../check/report.js';
import { defineCommand } from '../command.js';
import { specArgument } from '../spec-argument.js';
import { colour, print, withProgress } from '../terminal.js';

export default defineCommand({
  usage: '[spec]',
  details:
    'An error is what makes serving unsafe or ambiguous, and gives exit code 1.\n' +
    'A warning is untidy but safe, and gives exit code 0 unless you pass --strict.',
  options: {
    json: { type: 'boolean', description: 'Write the findings as JSON' },
    all: { type: 'boolean', description: 'List every warning, instead of 20 for each code' },
    strict: { type: 'boolean', description: 'Exit with 1 for warnings too' },
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that point at a URL' },
  },
  example: 'keelson check\nkeelson check api.yaml --json',

  async run([given], { json, all, strict, 'remote-refs': remoteRefs }) {
    const spec = specArgument(given);
    const diagnostics = await withProgress(`Checking ${spec}`, () => checkContract(spec, { remoteRefs }));
    const paint = (severity: string): string => (severity === 'error' ? colour.red : colour.yellow)(severity);
    print(json ? jsonReport(diagnostics) : textReport(spec, diagnostics, { all, paint }));
    return diagnostics.some(({ severity }) => strict || severity === 'error') ? 1 : 0;
  },
});
