import { once } from 'node:events';
import { accessLog, requestId, timing } from 'keelson/middleware';
import { describe, expect, it } from 'vitest';
import { open, recordingLogger, serve, text } from '../serve.js';

const UUID = /^[\da-f-]{36}$/;
const patiently = { timeout: 10_000 };

describe('a request id', () => {
  it.each([
    ['abc-123_x.y', /^abc-123_x\.y$/],
    ['a b"c', UUID],
    ['a'.repeat(129), UUID],
    ['', UUID],
  ])('is the incoming one only if that is well formed (%#)', async (incoming, wanted) => {
    const { thing } = await serve({ middleware: [requestId()], handlers: { getThing: ({ raw }) => text(raw.id) } });
    const response = await fetch(thing, { headers: { 'x-request-id': incoming } });
    expect(await response.text()).toMatch(wanted);
    expect(response.headers.get('x-request-id')).toMatch(wanted);
  });

  it('can be always our own, under another header, also on a 404', async () => {
    const { url } = await serve({
      middleware: [requestId({ header: 'X-Trace', trustIncoming: false, generate: () => 'ours' })],
    });
    expect((await fetch(url, { headers: { 'x-trace': 'theirs' } })).headers.get('x-trace')).toBe('ours');
  });
});

it("adds its timing to the handler's", async () => {
  const handlers = { getThing: () => text('thing', { 'server-timing': 'db;dur=5' }) };
  const { thing } = await serve({ middleware: [timing()], handlers });
  expect((await fetch(thing)).headers.get('server-timing')).toMatch(/^db;dur=5, app;dur=\d+\.\d\d$/);
});

describe('the access log', () => {
  it('has a line for a request, without its credentials', async () => {
    const { lines, logger } = recordingLogger();
    const log = accessLog({ query: ['limit'], headers: ['Authorization', 'cookie', 'user-agent'] });
    const { thing } = await serve({ logger, middleware: [requestId({ generate: () => 'id-1' }), log] });
    const headers = { authorization: 'Bearer secret', cookie: 'a=secret', 'x-api-key': 'secret', 'user-agent': 'test' };
    await open(`${thing}?limit=5&k=secret&secret&secret==`, headers);
    await expect
      .poll(() => lines, patiently)
      .toEqual([
        {
          requestId: 'id-1',
          method: 'GET',
          url: '/things/1?limit=5&k=[redacted]&[redacted]&[redacted]',
          operationId: 'getThing',
          status: 200,
          durationMs: expect.any(Number),
          ip: '127.0.0.1',
          headers: { authorization: '[redacted]', cookie: '[redacted]', 'user-agent': 'test' },
        },
      ]);
  });

  it('leaves out what skip names, in process too', async () => {
    const { lines, logger } = recordingLogger();
    const { app } = await serve({ logger, middleware: [accessLog({ skip: (_, status) => status === 200 })] });
    for (const path of ['/things/1', '/absent']) await (await app.fetch(`http://test${path}`)).text();
    await expect.poll(() => lines, patiently).toMatchObject([{ url: '/absent', status: 404 }]);
  });

  it('logs a stream when it ends', async () => {
    const { lines, logger } = recordingLogger();
    async function* body(signal: AbortSignal) {
      yield 'first';
      await once(signal, 'abort');
    }
    const handlers = { getThing: ({ signal }) => text(body(signal)) };
    const response = await open((await serve({ logger, middleware: [accessLog()], handlers })).thing);
    await once(response, 'data');
    expect(lines).toEqual([]);
    response.destroy();
    await expect.poll(() => lines, patiently).toMatchObject([{ status: 200 }]);
  });

  it('logs 499 when the client leaves before the answer', async () => {
    const { lines, logger } = recordingLogger();
    const client = new AbortController();
    const getThing = async ({ signal }) => {
      client.abort();
      await once(signal, 'abort');
      return text('late');
    };
    const { thing } = await serve({ logger, middleware: [accessLog()], handlers: { getThing } });
    await expect(fetch(thing, { signal: client.signal })).rejects.toThrow('aborted');
    await expect.poll(() => lines, patiently).toMatchObject([{ status: 499 }]);
  });
});
