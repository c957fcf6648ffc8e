import { on } from 'node:events';
import { createApp } from 'keelson';
import { afterAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { bookshop, caller } from './bookshop.js';

const handlers = { listBooks: () => ({ status: 200, body: { items: [], total: 0 } }) };
const app = await createApp({ spec: bookshop, handlers, unimplemented: 'mock', logger: false });
const call = caller(app.fetch, 'http://test/api');
afterAll(() => app.close());

describe("unimplemented: 'mock'", () => {
  it('answers with the first example that fits, and marks only its own answers', async () => {
    expect(await call('GET /books/1')).toMatchObject({
      body: { title: 'Emma' },
      headers: { 'x-keelson-mock': 'true' },
    });
    expect((await call('GET /books')).headers).not.toHaveProperty('x-keelson-mock');
  });

  it('takes any credential, but not none', async () => {
    expect((await call('POST /books', { title: 'Kim' })).status).toBe(201);
    expect((await call('POST /books', { title: 'Kim' }, {})).status).toBe(401);
  });

  it('heeds Prefer', async () => {
    const asking = (prefer) => call('GET /books/1', undefined, { prefer });
    expect((await asking('example=odes')).body.title).toBe('Odes');
    expect(await asking('code=404')).toMatchObject({ status: 404, body: { code: expect.any(Number) } });
    expect((await asking('dynamic=true')).body).not.toEqual((await asking('dynamic=true')).body);
  });

  it('sends a stream, and a picture that is one', async () => {
    expect((await call('GET /sales')).body).toBe('7\n7\n7\n');
    expect((await call('GET /books/1/cover')).body.slice(1, 4)).toBe('PNG');
  });

  it('greets on a WebSocket, and answers each message', async () => {
    const { url } = await app.listen({ port: 0 });
    const socket = new WebSocket(`${url}/api/chat`);
    const heard = [];
    for await (const [message] of on(socket, 'message')) {
      if (heard.push(String(message)) === 2) break;
      socket.send('"hi"');
    }
    socket.close();
    expect(heard).toEqual(['"hello"', '"hello"']);
  });
});
