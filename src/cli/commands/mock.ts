import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type LoadedContract, loadContract } from '../../contract/load.js';
import { PrismMissingError } from '../../mock/prism/modules.js';
import { prismGaps, startPrism } from '../../mock/prism/start.js';
import type { MockOptions, MockServer } from '../../mock/server.js';
import { RESET_PATH, startStateful } from '../../mock/stateful/start.js';
import { reloadOnEdit } from '../../mock/watch.js';
import { CommandError, defineCommand, UsageError } from '../command.js';
import { specArgument } from '../spec-argument.js';
import { colour, errorColour, print, printError, withProgress } from '../terminal.js';

function explain(error: unknown, { host, port }: MockOptions): never {
  if (error instanceof PrismMissingError) throw new CommandError(error.message);
  if (error instanceof Error && 'code' in error && error.code === 'EADDRINUSE') {
    throw new CommandError(`Port ${port} on ${host} is in use. Stop what is using it, or choose another with --port.`);
  }
  throw error;
}

/** Seed data belongs to one contract, so it is looked for in the document's own project. */
function mocksFolderFor(spec: string): string {
  const home = dirname(resolve(spec));
  const nested = basename(home) === 'openapi';
  return join(nested && !existsSync(join(home, 'mocks')) ? dirname(home) : home, 'mocks');
}

function announce({ url }: MockServer, { model }: LoadedContract, stateful: boolean): void {
  const count = `${model.operations.length} operation${model.operations.length === 1 ? '' : 's'}`;
  print(
    `${stateful ? 'The stateful mock' : 'Prism'} is listening on ${colour.bold(url + model.basePath)} with ${count}.`,
  );
  if (stateful) print(`POST ${url}${RESET_PATH} brings back the seed data.`);
  for (const gap of stateful ? [] : prismGaps(model)) {
    printError(`${errorColour.yellow('warning:')} ${gap}, which Prism cannot serve. --stateful can.`);
  }
}

export default defineCommand({
  usage: '[spec]',
  details:
    'It allows every origin, and reloads when a file changes. A request may send Prefer: code=404, example=name or dynamic=true.',
  options: {
    port: {
      type: 'integer',
      value: 'n',
      default: 4010,
      minimum: 0,
      maximum: 65535,
      description: 'With 0, the system picks',
    },
    host: { type: 'string', value: 'address', default: '127.0.0.1', description: 'The address to listen on' },
    dynamic: { type: 'boolean', description: 'Have Prism answer with new values each time, instead of the examples' },
    stateful: {
      type: 'boolean',
      description: "Remember what is created, changed and deleted, on Keelson's own runtime",
    },
    mocks: {
      type: 'string',
      value: 'dir',
      description: 'The settings and seed data for --stateful. Default: mocks, beside openapi/ or the document',
    },
    seed: { type: 'integer', value: 'n', description: 'The same seed gives the same data' },
    'remote-refs': { type: 'boolean', description: 'Fetch $refs that are URLs' },
  },
  example: 'keelson mock\nkeelson mock api.yaml --stateful --port 3001',
  async run([given], { port, host, dynamic, stateful, mocks, seed, 'remote-refs': remoteRefs }) {
    if (stateful && dynamic) throw new UsageError('--dynamic is for Prism, so it cannot go with --stateful.');
    if (mocks !== undefined && !stateful) throw new UsageError('--mocks needs --stateful, since Prism has no state.');
    if (mocks !== undefined && !statSync(mocks, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UsageError(`There is no folder at ${mocks}.`);
    }
    const spec = specArgument(given);
    const folder = stateful ? (mocks ?? mocksFolderFor(spec)) : undefined;
    const load = (): Promise<LoadedContract> => loadContract(spec, { remoteRefs });
    const options: MockOptions = { host, port, seed, log: (line) => print(colour.dim(line)) };
    const [contract, server] = await withProgress(`Reading ${spec}`, async () => {
      const loaded = await load();
      const starting = stateful
        ? startStateful(loaded, { ...options, folder })
        : startPrism(loaded.model, { ...options, dynamic });
      return [loaded, await starting] as const;
    }).catch((error: unknown) => explain(error, options));

    reloadOnEdit(server, {
      files: contract.files,
      folder,
      load,
      onReload: (next) => announce(server, next, stateful),
      onFault: (message) => printError(`${message}\n${errorColour.yellow('The last good mock is still running.')}`),
    });
    announce(server, contract, stateful);
    return 0;
  },
});
