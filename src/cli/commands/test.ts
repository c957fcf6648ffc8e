import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isRecord } from '../../contract/record.js';
import { isHeaderName, isHeaderValue } from '../../http/headers.js';
import type { ContractTestOptions } from '../../testing/contract/options.js';
import { OptionError } from '../../testing/contract/run.js';
import { UnreachableError } from '../../testing/contract/session.js';
import { ContractTestError, testContract } from '../../testing/test-contract.js';
import { CommandError, defineCommand, UsageError } from '../command.js';
import { specArgument } from '../spec-argument.js';
import { print, withProgress } from '../terminal.js';

/** The value is left out of the message, since it may be a credential. */
function pairsOf(option: string, given: string[], separator: string): [string, string][] {
  return given.map((text) => {
    const at = text.indexOf(separator);
    if (at < 1) throw new UsageError(`Write --${option} as 'name${separator}value'.`);
    return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  });
}

function headersOf(given: string[]): Record<string, string> {
  const headers = pairsOf('header', given, ':');
  if (!headers.every(([name, value]) => isHeaderName(name) && isHeaderValue(value))) {
    throw new UsageError("A --header holds a character that a header cannot. Write it as 'name: value'.");
  }
  return Object.fromEntries(headers);
}

async function hooksIn(path: string | undefined): Promise<ContractTestOptions> {
  if (path === undefined) return {};
  const { tsImport } = await import('tsx/esm/api');
  const module = await tsImport(pathToFileURL(resolve(path)).href, import.meta.url).catch((error: Error) => {
    throw new UsageError(`Could not load ${path}: ${error.message}`);
  });
  // A file that is not an ES module has its exports one level further in.
  const hooks: unknown = module.default?.__esModule ? module.default.default : module.default;
  if (!isRecord(hooks)) throw new UsageError(`${path} must default-export an object of options.`);
  return hooks;
}

export default defineCommand({
  usage: '[spec]',
  details:
    'Requests go only to --url: no redirect is followed, and the servers in the document are not used.\n' +
    'They create, change and delete data, so aim them at a server that you can throw away.',
  options: {
    url: { type: 'string', value: 'url', description: "The server. A bare origin gets the document's base path" },
    'base-path': { type: 'string', value: 'path', description: "In place of the document's. / means none" },
    header: {
      type: 'string',
      value: 'name: value',
      short: 'H',
      multiple: true,
      description: 'Send with every request',
    },
    auth: { type: 'string', value: 'scheme=secret', multiple: true, description: 'A token, a key or user:password' },
    fixture: { type: 'string', value: 'name=value', multiple: true, description: 'A value for a parameter or field' },
    hooks: { type: 'string', value: 'file', description: 'A module that default-exports the options of testContract' },
    'may-refuse': {
      type: 'string',
      value: 'id',
      multiple: true,
      description: 'An operation with rules beyond its schema',
    },
    only: { type: 'string', value: 'id', multiple: true, description: 'Test only this operation' },
    skip: { type: 'string', value: 'id', multiple: true, description: 'Never call this operation' },
    seed: { type: 'integer', value: 'n', description: 'The same seed gives the same requests. Default: 1' },
    runs: { type: 'integer', value: 'n', minimum: 0, description: 'Random requests for each operation. Default: 10' },
    timeout: {
      type: 'integer',
      value: 'ms',
      minimum: 1,
      maximum: 3_600_000,
      description: 'How long an answer may take. Default: 10000',
    },
    junit: { type: 'string', value: 'file', description: 'Also write a JUnit report' },
  },
  example:
    'keelson test --url http://127.0.0.1:8000\nkeelson test api.yaml --url http://127.0.0.1:3000 -H "Authorization: Bearer $TOKEN"',
  async run([given], flags) {
    const { url } = flags;
    if (url === undefined) throw new UsageError('Name the server to test, such as --url http://127.0.0.1:8000.');
    const spec = specArgument(given);
    const hooks = await hooksIn(flags.hooks);
    const options: ContractTestOptions = {
      ...hooks,
      headers: { ...hooks.headers, ...headersOf(flags.header) },
      fixtures: { ...hooks.fixtures, ...Object.fromEntries(pairsOf('fixture', flags.fixture, '=')) },
      mayRefuse: { ...hooks.mayRefuse, ...Object.fromEntries(flags['may-refuse'].map((id) => [id, true])) },
      skip: [...(hooks.skip ?? []), ...flags.skip],
      ...(flags.only.length > 0 && { only: flags.only }),
      ...(flags.auth.length > 0 && { auth: Object.fromEntries(pairsOf('auth', flags.auth, '=')) }),
      seed: flags.seed ?? hooks.seed,
      runs: flags.runs ?? hooks.runs,
      timeoutMs: flags.timeout ?? hooks.timeoutMs,
      junit: flags.junit ?? hooks.junit,
    };
    const report = await withProgress(`Reading ${spec}`, (update) =>
      testContract(
        { spec, url, basePath: flags['base-path'] },
        {
          ...options,
          onProgress: ({ operation, done, total }) =>
            update(`${done + 1}/${total} ${operation.method} ${operation.path}`),
        },
      ),
    ).catch((error: unknown) => {
      if (error instanceof ContractTestError) return error.report;
      if (error instanceof OptionError) throw new UsageError(error.message);
      throw error instanceof UnreachableError ? new CommandError(error.message) : error;
    });
    print(report.text);
    return report.passed ? 0 : 1;
  },
});
