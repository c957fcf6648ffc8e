/** Apps with a single operation, for tests of the runtime. Each is closed when its test ends. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { createApp } from 'keelson';
import { onTestFinished } from 'vitest';

export const json = (schema) => ({ 'application/json': { schema } });
export const returning = (content, rest = {}) => ({ 200: { description: 'ok', content, ...rest } });

export async function start({
  route = 'GET /items',
  openapi = '3.1.0',
  operation = {},
  body = undefined,
  returns = {},
  schemas = {},
  schemes = {},
  document = {},
  handler = () => ({ status: 200, body: {} }),
  ...options
} = {}) {
  const [method, path] = route.split(' ');
  const main = {
    operationId: 'main',
    responses: returning(json(returns)),
    ...(body !== undefined && { requestBody: { required: true, content: json(body) } }),
    ...operation,
  };
  const logged = [];
  const log = (fields, message) => logged.push({ ...fields, message });
  const seen = [];
  const app = await createApp({
    spec: {
      openapi,
      info: { title: 'Test', version: '1' },
      paths: { [path]: { [method.toLowerCase()]: main } },
      components: { schemas, securitySchemes: schemes },
      ...document,
    },
    handlers: {
      main: Object.assign((request) => {
        seen.push(request);
        return handler(request);
      }, handler),
    },
    logger: { info: log, warn: log, error: log },
    ...options,
  });
  onTestFinished(() => app.close({ deadlineMs: 2000 }));

  async function send(target = path, init = {}) {
    const response = await app.fetch(target, { method, duplex: 'half', ...init });
    const text = await response.text();
    const isJson = text !== '' && /json$/.test(response.headers.get('content-type') ?? '');
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : text };
  }
  const post = (text, type = 'application/json') => send(path, { body: text, headers: { 'content-type': type } });
  const listen = async () => (await app.listen({ port: 0 })).url;
  return { app, seen, logged, send, post, listen };
}

/** `type` at `loc`, for each fault of a refusal. */
export const faultsOf = ({ body }) => body.detail.map(({ type, loc }) => `${type} ${loc.join('.')}`);

/** A connection on which a test writes HTTP by hand. */
export async function rawConnection(url) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  const connection = { socket, received: '', closed: new Promise((resolve) => socket.on('close', resolve)) };
  socket.on('error', () => {});
  socket.on('data', (chunk) => {
    connection.received += chunk.toString('latin1');
  });
  await once(socket, 'connect');
  return connection;
}

export function gate() {
  let open = (_value?) => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
