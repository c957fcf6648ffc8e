/** Runs the contract tests against the stateful mock, so that the generator, the client and the runtime check one another. */
import type { OpenContract } from '../../src/contract/contract.js';
import { statefulApp } from '../../src/mock/stateful/start.js';
import { runContractTests } from '../../src/testing/contract/run.js';
import { appTarget } from '../../src/testing/contract/target.js';
import { anyCredentials, type Outcome } from './replies.js';

/** Keelson's own refusals have its own shape, whether or not a document declares them so. */
const OWN_REFUSAL = / answered 4(00|01|04|09|22)\b/;

export async function fuzz(contract: OpenContract): Promise<Outcome> {
  const { model } = contract;
  const logged: string[] = [];
  const app = await statefulApp(contract, { log: (line) => void (/ \d{3}$/.test(line) || logged.push(line)) });
  const options = { auth: anyCredentials(model), runs: 2, variations: 12, timeoutMs: 60_000 };
  const { operations, requests } = await runContractTests({ model, target: appTarget(app, model.basePath) }, options);
  await app.close();
  const faults = operations.flatMap(({ method, path, failures }) =>
    failures
      .filter(({ check, message }) => check !== 'answer-breaks-contract' || !OWN_REFUSAL.test(message))
      .filter(({ message }) => !message.includes('No value was found'))
      .map(({ check, message, curl }) => `${method} ${path}: ${check}: ${[message, ...curl].join('\n      ')}`),
  );
  return { replies: requests, faults: [...faults, ...new Set(logged)], exceptions: [] };
}
