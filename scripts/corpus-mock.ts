/**
 * `npm run corpus:mock -- DIR [NAME...] [--fuzz]`: for every document, Prism starts, and each reply of Prism and of
 * `unimplemented: 'mock'` keeps to the contract. Requests go only to those mocks.
 */
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { print, printError, withProgress } from '../src/cli/terminal.js';
import { loadContract } from '../src/contract/load.js';
import { createAppFrom } from '../src/create-app.js';
import { startPrism } from '../src/mock/prism/start.js';
import { Session } from '../src/testing/contract/session.js';
import { appTarget, urlTarget } from '../src/testing/contract/target.js';
import { documentsIn } from './corpus/documents.js';
import { fuzz } from './corpus-mock/fuzz.js';
import { anyCredentials, askEveryReply, type Outcome } from './corpus-mock/replies.js';

async function tryDocument(path: string, fuzzing: boolean): Promise<Record<string, Outcome>> {
  const contract = await loadContract(path);
  const { model } = contract;
  if (fuzzing) return { requests: await fuzz(contract) };
  const prism = await startPrism(model, { host: '127.0.0.1', port: 0 });
  const app = await createAppFrom(contract, { unimplemented: 'mock', logger: false });
  try {
    const session = new Session(model, urlTarget(prism.url + model.basePath), {
      auth: anyCredentials(model),
      timeoutMs: 60_000,
    });
    const examples = await askEveryReply(session, false);
    session.target = appTarget(app, model.basePath);
    return { Prism: examples, 'in process': await askEveryReply(session, true) };
  } finally {
    await Promise.all([prism.close(), app.close()]);
  }
}

const { values, positionals } = parseArgs({ options: { fuzz: { type: 'boolean' } }, allowPositionals: true });
const [folder, ...names] = positionals;
if (folder === undefined || !existsSync(folder)) {
  printError('Usage: npm run corpus:mock -- DIR [NAME...] [--fuzz]');
  process.exit(2);
}

const documents = (await documentsIn(folder)).filter(({ name }) => names.length === 0 || names.includes(name));
const outcomes: Outcome[] = [];
for (const { name, path } of documents) {
  const parts = await withProgress(name, () => tryDocument(path, values.fuzz === true)).catch(
    (error: unknown): Record<string, Outcome> => ({ start: { replies: 0, faults: [String(error)], exceptions: [] } }),
  );
  print(
    `${name}: ${Object.entries(parts)
      .map(([part, { replies }]) => `${replies} ${part}`)
      .join(', ')}`,
  );
  for (const [part, { faults }] of Object.entries(parts))
    for (const fault of faults) print(`  FAULT ${part}: ${fault}`);
  for (const line of new Set(Object.values(parts).flatMap(({ exceptions }) => exceptions)))
    print(`  exception: ${line}`);
  outcomes.push(...Object.values(parts));
}
const faults = outcomes.flatMap((outcome) => outcome.faults).length;
print(
  `${documents.length} documents, ${outcomes.reduce((sum, { replies }) => sum + replies, 0)} answers, ${faults} faults.`,
);
process.exitCode = faults > 0 || documents.length === 0 ? 1 : 0;
