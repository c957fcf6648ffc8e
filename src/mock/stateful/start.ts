import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { OpenContract } from '../../contract/contract.js';
import type { Model } from '../../contract/model.js';
import { mapValues } from '../../contract/record.js';
import { createAppFrom } from '../../create-app.js';
import { cors } from '../../features/middleware/cors.js';
import type { Logger, Middleware } from '../../runtime/exchange.js';
import type { App } from '../../runtime/options.js';
import { Sampler } from '../../schema/sample/sampler.js';
import { inferCollections } from '../collections.js';
import { explaining } from '../sample-handler.js';
import { type MockOptions, type MockServer, originOf } from '../server.js';
import { readMockFiles } from './files.js';
import { type StatefulMock, statefulHandler } from './handlers.js';
import { Store } from './store.js';

export const RESET_PATH = '/_keelson/reset';

export interface StatefulOptions extends Pick<MockOptions, 'seed' | 'log'> {
  /** Where the settings and the seed data are. It need not exist. */
  folder?: string | undefined;
}

function resetting(mock: StatefulMock): Middleware {
  return (request, next) => {
    const isReset = [RESET_PATH, mock.sampler.model.basePath + RESET_PATH].includes(request.url);
    if (!isReset || request.method !== 'POST') return next();
    mock.store = new Store(mock.sampler, mock.settings);
    return { status: 204, headers: {}, body: undefined };
  };
}

function logging(log: (line: string) => void): { middleware: Middleware; logger: Logger } {
  const report = (fields: { err?: unknown }, message = ''): void =>
    log(fields.err instanceof Error ? `${message}: ${fields.err.message}` : message);
  return {
    logger: { info() {}, warn: report, error: report },
    async middleware(request, next) {
      const answer = await next();
      log(`${request.method} ${request.url.split('?')[0]} ${answer.status}`);
      return answer;
    },
  };
}

function openCors({ operations }: Model): Middleware {
  const declared = operations.flatMap(({ responses }) => Object.values(responses).flatMap(({ headers }) => headers));
  const exposeHeaders = [...new Set(['www-authenticate', ...declared.map(({ name }) => name)])];
  return cors({ origins: () => true, credentials: true, exposeHeaders });
}

/** The real runtime with made-up handlers, so that it refuses what the real server refuses. Any credential is good. */
export async function statefulApp(
  contract: OpenContract,
  { folder, seed, log = () => {} }: StatefulOptions = {},
): Promise<App> {
  const { model } = contract;
  const sampler = new Sampler(model);
  const collections = inferCollections(model);
  const settings = await readMockFiles(folder, sampler, collections);
  settings.seed = seed ?? settings.seed;
  const mock: StatefulMock = { sampler, settings, collections, store: new Store(sampler, settings) };
  const scopes = [...new Set(model.operations.flatMap(({ security }) => security.flatMap(Object.values).flat()))];
  const { middleware, logger } = logging(log);
  return createAppFrom(contract, {
    handlers: Object.fromEntries(
      model.operations.map((operation) => [operation.id, explaining(statefulHandler(mock, operation))]),
    ),
    security: mapValues(model.securitySchemes, () => () => ({ user: 'mock', scopes })),
    middleware: [openCors(model), middleware, resetting(mock)],
    websocketOrigins: ['*'],
    logger,
  });
}

export async function startStateful(
  contract: OpenContract,
  options: MockOptions & StatefulOptions,
): Promise<MockServer> {
  let app = await statefulApp(contract, options);
  const server = createServer((request, response) => app.listener(request, response));
  server.on('upgrade', (request, socket, head) => app.upgrade(request, socket, head));
  await once(server.listen(options.port, options.host), 'listening');
  return {
    url: originOf(options.host, (server.address() as AddressInfo).port),
    async reload(next) {
      const [previous, fresh] = [app, await statefulApp(next, options)];
      app = fresh;
      await previous.close({ deadlineMs: 1000 });
    },
    async close() {
      await app.close({ deadlineMs: 1000 });
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
