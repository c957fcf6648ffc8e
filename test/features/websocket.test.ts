import { on, once } from 'node:events';
import { HttpError, inject, provide } from 'keelson';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { json, rawConnection, returning, start } from '../one-operation.js';

const message = {
  type: 'object',
  required: ['n'],
  properties: { n: { type: 'integer' }, step: { type: 'integer', default: 1 } },
};

async function* count({ body, query }) {
  for await (const { n, step } of body) {
    if (n === 404) throw new HttpError(404, 'No such number');
    if (n === 0) return;
    yield { n: n === 500 ? 'wrong' : n + step + query.offset, secret: 's' };
  }
}

async function counter({ talk = count, ...options } = {}) {
  const events = [];
  const session = provide({}, function* () {
    try {
      yield;
    } finally {
      events.push('clean up');
    }
  });
  const started = await start({
    schemes: { key: { type: 'apiKey', in: 'query', name: 'key' } },
    security: { key: ({ key }) => (key === 'good' ? { user: 'ann' } : null) },
    operation: {
      'x-websocket': { receive: message, send: message },
      security: [{ key: [] }],
      parameters: [{ name: 'offset', in: 'query', schema: { type: 'integer', default: 0 } }],
      responses: { 101: { description: 'open' } },
    },
    handler: inject({ session }, (request) => ({ status: 101, body: talk(request) })),
    ...options,
  });
  const url = await started.listen();
  const connect = (query = 'key=good', settings = {}) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/items?${query}`, settings);
    onTestFinished(() => socket.on('error', () => {}).terminate());
    return socket;
  };
  const open = async (...given) => {
    const socket = connect(...given);
    await once(socket, 'open');
    return socket;
  };
  return { ...started, url, events, connect, open };
}

it('checks and filters messages both ways, in order, with parameters and providers', async () => {
  const { open, events } = await counter();
  const socket = await open('key=good&offset=1000');
  for (let n = 1; n <= 100; n++) socket.send(JSON.stringify({ n }));
  const answers = [];
  for await (const [data] of on(socket, 'message')) if (answers.push(String(data)) === 100) break;
  expect([answers[0], answers[99], events]).toEqual(['{"n":1002}', '{"n":1101}', []]);
  socket.terminate();
  await vi.waitFor(() => expect(events).toEqual(['clean up']), 10_000);
});

it.each([
  ['{"n":0}', 1000, ''],
  ['{"n":"1"}', 1008, 'message.n: Input should be a valid integer'],
  ['{', 1007, 'message: Invalid JSON: unexpected input at position 1'],
  [Buffer.from('{}'), 1003, 'Messages are JSON text'],
  [`"${'x'.repeat(50)}"`, 1009, ''],
  ['{"n":404}', 4404, 'No such number'],
  ['{"n":500}', 1011, ''],
])('closes after %s with %d', async (sent, code, reason) => {
  const { open, events } = await counter({ limits: { messageBytes: 50 } });
  const socket = await open();
  socket.send(sent);
  expect((await once(socket, 'close')).map(String)).toEqual([String(code), reason]);
  await vi.waitFor(() => expect(events).toEqual(['clean up']), 10_000);
});

it.each([
  ['key=bad', {}, 401],
  ['key=good&offset=x', {}, 422],
  ['key=good', { origin: 'https://other.example' }, 403],
  ['key=good', { origin: 'null' }, 403],
])('refuses the handshake of ?%s %j with %d', async (query, settings, status) => {
  const { connect, events } = await counter();
  const [, response] = await once(connect(query, settings), 'unexpected-response');
  expect([response.statusCode, events]).toEqual([status, []]);
});

it('admits its own origin and the listed ones', async () => {
  const { open, url } = await counter({ websocketOrigins: ['https://app.example'] });
  for (const origin of [url, 'https://app.example'])
    expect((await open('key=good', { origin })).readyState).toBe(WebSocket.OPEN);
});

it('does not hoard messages for a handler that reads none', async () => {
  const { open } = await counter({
    async *talk({ signal }) {
      yield await once(signal, 'abort');
    },
  });
  const socket = await open();
  for (let n = 0; n < 20; n++) socket.send('{"n":1}');
  expect((await once(socket, 'close'))[0]).toBe(1008);
});

it('goes away when the app closes', async () => {
  const { app, open, events, logged } = await counter();
  const [[code]] = await Promise.all([once(await open(), 'close'), app.close()]);
  expect([code, events, logged]).toEqual([1001, ['clean up'], []]);
});

it('answers plain HTTP with 426', async () => {
  expect((await (await counter()).send('/items?key=good')).status).toBe(426);
});

it('serves a request that offers another upgrade, body and all', async () => {
  const paths = {
    '/socket': {
      get: {
        operationId: 'socket',
        'x-websocket': { receive: {}, send: {} },
        responses: { 101: { description: 'open' } },
      },
    },
    '/items': { post: { operationId: 'main', requestBody: { content: json({}) }, responses: returning(json({})) } },
  };
  const { listen } = await start({
    document: { paths },
    unimplemented: '501',
    handler: ({ body }) => ({ status: 200, body }),
  });
  const connection = await rawConnection(await listen());
  connection.socket.write(
    'POST /items HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\nContent-Type: application/json\r\nContent-Length: 3\r\n\r\n[1]',
  );
  await vi.waitFor(() => expect(connection.received).toMatch(/^HTTP\/1.1 200 [\s\S]*\[1\]$/), 10_000);
});

it.each([['Sec-WebSocket-Version: 13'], ['Sec-WebSocket-Version: 99\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==']])(
  'refuses a handshake with only %j before the handler runs',
  async (lines) => {
    const { listen, seen } = await counter();
    const connection = await rawConnection(await listen());
    connection.socket.write(
      `GET /items?key=good HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n${lines}\r\n\r\n`,
    );
    await connection.closed;
    expect([connection.received.slice(0, 12), seen]).toEqual(['HTTP/1.1 400', []]);
  },
);
