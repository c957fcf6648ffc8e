import { type AppOptions, createApp } from 'keelson';
import { buildClient, type ClientOptions, type Result } from 'keelson/client';
import { onTestFinished } from 'vitest';
import { Planner } from '../../src/client/planner.js';
import type { Call } from '../../src/client/send.js';
import { loadContract } from '../../src/contract/load.js';

type Client = Record<'main', (call?: Call) => Promise<Result>>;

export const DONE = { 204: { description: 'Done' } };

/** A document with one operation, `main`. */
export function documentFor(operation: object, { path = '/things', ...root }: Record<string, unknown> = {}) {
  const paths = { [String(path)]: { post: { operationId: 'main', responses: DONE, ...operation } } };
  return { openapi: '3.2.0', info: { title: 'Test', version: '1' }, paths, ...root };
}

export async function clientFor(document: object, options: ClientOptions) {
  const { model } = await loadContract(document);
  return buildClient<Client, unknown>(new Planner(model).plan(), options);
}

/** A client for a real app: in process, or with `socket` on loopback. */
export async function connect(
  spec: Record<string, unknown>,
  appOptions: Omit<AppOptions, 'spec'>,
  { socket = false, ...options }: Partial<ClientOptions> & { socket?: boolean } = {},
) {
  const app = await createApp({ spec, logger: false, ...appOptions });
  onTestFinished(() => app.close());
  const transport = socket
    ? { baseUrl: (await app.listen({ port: 0 })).url }
    : { baseUrl: 'http://test', fetch: app.fetch };
  return clientFor(spec, { ...transport, ...options });
}
