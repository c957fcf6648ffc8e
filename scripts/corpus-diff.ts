/**
 * `npm run corpus:diff -- DIR`: no document may differ from a second reading of itself. So that silence means
 * something, each is also held against a reading in which every string got a `maxLength`, which must be noticed.
 */
import { existsSync } from 'node:fs';
import { print, printError } from '../src/cli/terminal.js';
import { loadContract } from '../src/contract/load.js';
import type { Model } from '../src/contract/model.js';
import { isRecord } from '../src/contract/record.js';
import { diffContracts } from '../src/diff/diff.js';
import { documentsIn } from './corpus/documents.js';

function withShortStrings(model: Model): Model {
  const isString = (node: unknown): node is object => isRecord(node) && String(node.type) === 'string';
  return JSON.parse(JSON.stringify(model), (_, node) => (isString(node) ? { ...node, maxLength: 1 } : node));
}

let plantedSeen = 0;

async function check(path: string): Promise<{ passed: boolean; outcome: string }> {
  const [first, second] = [await loadContract(path), await loadContract(path)];
  const started = performance.now();
  const changes = diffContracts(first, second);
  const seconds = ((performance.now() - started) / 1000).toFixed(2);
  const planted = diffContracts(first, { ...second, model: withShortStrings(second.model) });
  plantedSeen += planted.length;
  const lines = changes.slice(0, 5).map(({ message, uses }) => `\n  ${message} ${JSON.stringify(uses[0])}`);
  return {
    passed: changes.length === 0,
    outcome: `${changes.length} changes in ${seconds} s; ${planted.length} with shorter strings${lines.join('')}`,
  };
}

const [directory] = process.argv.slice(2);
const documents = directory && existsSync(directory) ? await documentsIn(directory) : [];
if (documents.length === 0) {
  printError('Name a folder that holds OpenAPI documents: npm run corpus:diff -- DIR');
  process.exit(2);
}

let passes = 0;
for (const { name, path } of documents) {
  const { passed, outcome } = await check(path).catch((error) => ({ passed: false, outcome: String(error) }));
  if (passed) passes++;
  print(`${passed ? 'ok    ' : 'FAILED'} ${name}: ${outcome}`);
}
print(`\n${passes} of ${documents.length} documents pass.`);
process.exitCode = passes === documents.length && plantedSeen > 0 ? 0 : 1;
