import { once } from 'node:events';
import { type IncomingMessage, type OutgoingHttpHeaders, request } from 'node:http';
import { type AppOptions, createApp } from 'keelson';
import { onTestFinished } from 'vitest';

const anything = { description: 'Anything', content: { 'text/plain': {}, 'image/png': {}, 'text/event-stream': {} } };

export const spec = {
  openapi: '3.1.0',
  info: { title: 'Things', version: '1' },
  paths: {
    '/things/{id}': {
      get: {
        operationId: 'getThing',
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
        responses: { 200: anything, 206: anything },
      },
    },
  },
};

export function text(body: unknown, headers?: Record<string, string>) {
  return { status: 200, contentType: 'text/plain', body, headers };
}

/** Serves `GET /things/{id}` on a free port until the test ends. */
export async function serve(options: Partial<AppOptions> = {}) {
  const app = await createApp({ spec, handlers: { getThing: () => text('thing') }, logger: false, ...options });
  onTestFinished(() => app.close({ deadlineMs: 100 }));
  const { url } = await app.listen({ port: 0 });
  return { app, url, thing: `${url}/things/1` };
}

/** Unlike `fetch`, this neither decodes the body nor adds headers. */
export async function open(url: string, headers: OutgoingHttpHeaders = {}, method = 'GET'): Promise<IncomingMessage> {
  const [response] = await once(request(url, { headers, method, agent: false }).end(), 'response');
  return response;
}

export function recordingLogger() {
  const lines: Record<string, unknown>[] = [];
  const record = (fields: object) => void lines.push({ ...fields });
  return { lines, logger: { info: record, warn: record, error: record } };
}
