import { type Contract, type ContractTypes, isContract, openContract } from '../contract/contract.js';
import { inspect } from '../runtime/inspect.js';
import type { App } from '../runtime/options.js';
import type { ContractReport, ContractTestOptions } from './contract/options.js';
import { OptionError, runContractTests, type Subject } from './contract/run.js';
import { appTarget, urlTarget } from './contract/target.js';

/**
 * A running server, in any language, and the contract that it should keep to.
 *
 * @example
 * await testContract({ spec: 'openapi/openapi.yaml', url: 'http://127.0.0.1:8000' });
 */
export interface RemoteServer<Types extends ContractTypes = ContractTypes> {
  /** The generated `contract`, the path of a document, or a document. */
  spec: Contract<Types> | string | URL | Record<string, unknown>;
  /** A bare origin gets the document's base path. Any path in the URL is used in its place. */
  url: string;
  /** In place of the document's. `''` means none. */
  basePath?: string | undefined;
}

/**
 * Contract tests found failures. The message is the whole report.
 *
 * @example
 * const report = await testContract(app).catch((error: ContractTestError) => error.report);
 */
export class ContractTestError extends Error {
  override name = 'ContractTestError';
  declare readonly report: ContractReport;

  constructor(report: ContractReport) {
    super(`The API does not keep to its contract.\n\n${report.text}`);
    // Not enumerable, or a test runner would print it all a second time.
    Object.defineProperty(this, 'report', { value: report });
  }
}

async function remoteSubject({ spec, url, basePath }: RemoteServer): Promise<Subject> {
  const base = URL.canParse(url) ? new URL(url) : undefined;
  if (!base || !/^https?:$/.test(base.protocol) || base.search || base.hash || base.username || base.password) {
    throw new OptionError(
      'The URL is an origin and an optional path, such as http://127.0.0.1:8000, with no query or credentials.',
    );
  }
  const generated = typeof spec === 'object' && isContract(spec);
  const { model } = generated ? openContract(spec) : await (await import('../contract/load.js')).loadContract(spec);
  const own = base.pathname.replace(/\/+$/, '');
  const added = (basePath ?? (own === '' ? model.basePath : '')).replace(/^\/*/, '/').replace(/\/+$/, '');
  return { model, target: urlTarget(base.origin + own + added) };
}

function appSubject<Types extends ContractTypes>(app: App<Types>): Subject {
  const { model, basePath, formats, unimplemented } = inspect(app);
  return { model, formats, unimplemented, target: appTarget(app, basePath) };
}

type IdsOf<Types extends ContractTypes> = [keyof Types['handlers']] extends [never]
  ? string
  : keyof Types['handlers'] & string;

/**
 * Tests an app, or any server, with requests made from its contract. It rejects with a `ContractTestError` if a check
 * fails. The requests create, change and delete data.
 *
 * @example
 * it('keeps to its contract', () => testContract(app, { auth: { bearer: adminToken } }), 60_000);
 */
export async function testContract<Types extends ContractTypes>(
  tested: App<Types> | RemoteServer<Types>,
  options: ContractTestOptions<IdsOf<NoInfer<Types>>> = {},
): Promise<ContractReport> {
  const subject = 'spec' in tested ? await remoteSubject(tested) : appSubject(tested);
  const report = await runContractTests(subject, options as ContractTestOptions);
  if (!report.passed) throw new ContractTestError(report);
  return report;
}
