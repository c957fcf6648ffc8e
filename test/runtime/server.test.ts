import { once } from 'node:events';
import { request as secureRequest } from 'node:https';
import { connect } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import express from 'express';
import { inject, provide } from 'keelson';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { selfSigned } from '../certificate.js';
import { gate, rawConnection, start } from '../one-operation.js';

const echo = { route: 'POST /items', body: {}, handler: ({ body }) => ({ status: 200, body }) };
const head = (more) => `POST /items HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n${more}\r\n\r\n`;
const JSON_TYPE = { 'content-type': 'application/json' };

describe('receiving', () => {
  it('gives a client that is still sending its 413', async () => {
    const { listen } = await start(echo);
    const response = await fetch(`${await listen()}/items`, {
      method: 'POST',
      headers: JSON_TYPE,
      body: Buffer.alloc(8_000_000),
    });
    expect([response.status, (await response.json()).detail]).toEqual([
      413,
      'The body has too many bytes: the limit is 4194304 (limits.bodyBytes)',
    ]);
  });

  it('counts a chunked body as it comes', async () => {
    const connection = await rawConnection(await (await start({ ...echo, limits: { bodyBytes: 4 } })).listen());
    connection.socket.write(`${head('Transfer-Encoding: chunked')}3\r\n"ab\r\n3\r\ncd"\r\n`);
    await vi.waitFor(() => expect(connection.received).toMatch(/^HTTP\/1.1 413 [\s\S]*limits.bodyBytes/), 10_000);
  });

  it.each([
    ['body', `${head('Content-Length: 10')}"ab`, /^HTTP\/1.1 408 [\s\S]*limits.stallMs/],
    ['head', 'POST /items HTTP/1.1\r\nHost', /^HTTP\/1.1 408 /],
  ])('answers a stalled %s with 408, and hangs up', async (_, sent, answer) => {
    const connection = await rawConnection(await (await start({ ...echo, limits: { stallMs: 300 } })).listen());
    connection.socket.write(sent);
    await connection.closed;
    expect(connection.received).toMatch(answer);
  });

  it('asks for a body only after authentication', async () => {
    const schemes = { key: { type: 'apiKey', in: 'header', name: 'key' } };
    const url = await (
      await start({
        ...echo,
        schemes,
        operation: { security: [{ key: [] }] },
        security: { key: () => ({ user: 'ann' }) },
      })
    ).listen();
    for (const [key, answer] of [
      ['', /^HTTP\/1.1 401 /],
      ['\r\nKey: k', /^HTTP\/1.1 100 Continue\r\n\r\n$/],
    ]) {
      const connection = await rawConnection(url);
      connection.socket.write(head(`Content-Length: 2\r\nExpect: 100-continue${key}`));
      await vi.waitFor(() => expect(connection.received).toMatch(answer), 10_000);
    }
  });

  it('keeps the connection after a refusal that left a small body unread', async () => {
    const connection = await rawConnection(await (await start(echo)).listen());
    const request = `${head('Content-Length: 2')}{}`;
    connection.socket.write(request.replace('/items', '/other') + request.replace('/items', 'http://x/items'));
    await vi.waitFor(
      () => expect(connection.received.match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 404', 'HTTP/1.1 200']),
      10_000,
    );
  });
});

describe('closing', () => {
  it('finishes a request under way, and refuses new connections', async () => {
    const [entered, release] = [gate(), gate()];
    const handler = async () => {
      entered.open();
      return { status: 200, body: await release.opened };
    };
    const { app, listen, send } = await start({ handler });
    const url = await listen();
    const answer = fetch(`${url}/items`);
    await entered.opened;
    const closing = app.close();
    await vi.waitFor(() => expect(rawConnection(url)).rejects.toThrow('ECONNREFUSED'), 10_000);
    release.open('done');
    expect([await (await answer).json(), (await answer).headers.get('connection')]).toEqual(['done', 'close']);
    await closing;
    expect((await send()).status).toBe(503);
  });

  it('answers the connections that were waiting to be accepted', async () => {
    const { app, listen } = await start();
    const port = Number(new URL(await listen()).port);
    const sockets = Array.from({ length: 30 }, () => connect(port, '127.0.0.1'));
    for (const socket of sockets) socket.write('GET /items HTTP/1.1\r\nHost: x\r\n\r\n');
    await new Promise(process.nextTick);
    const [answers] = await Promise.all([Promise.all(sockets.map(readText)), app.close()]);
    expect(answers.map((answer) => answer.slice(0, 12))).toEqual(Array(30).fill('HTTP/1.1 200'));
  });

  it('lets a slow reader have all of its answer, and does not wait for idle connections', async () => {
    const { app, listen, seen, logged } = await start({
      handler: () => ({ status: 200, body: 'x'.repeat(20_000_000) }),
    });
    const url = await listen();
    const [reader] = [await rawConnection(url), await rawConnection(url)];
    reader.socket.pause().write('GET /items HTTP/1.1\r\nHost: x\r\n\r\n');
    await vi.waitFor(() => expect(seen).toHaveLength(1), 10_000);
    setTimeout(() => reader.socket.resume(), 300);
    await Promise.all([app.close({ deadlineMs: 30_000 }), reader.closed]);
    expect([reader.received.length > 20_000_000, logged]).toEqual([true, []]);
  });

  it('cuts off what outlasts the deadline, and still closes the providers', async () => {
    const entered = gate();
    let isClosed = false;
    const pool = provide({ scope: 'app' }, function* () {
      yield;
      isClosed = true;
    });
    const { app, listen, logged } = await start({ handler: inject({ pool }, () => new Promise(entered.open)) });
    const answer = fetch(`${await listen()}/items`).catch(({ message }) => message);
    await entered.opened;
    await app.close({ deadlineMs: 50 });
    expect([await answer, isClosed, logged[0].deadlineMs]).toEqual(['fetch failed', true, 50]);
  });
});

describe('serving', () => {
  it('says plainly that a port is busy', async () => {
    const { app, listen } = await start();
    const port = Number(new URL(await listen()).port);
    await expect(app.listen({ port })).rejects.toThrow(`Port ${port} on 127.0.0.1 is already in use.`);
  });

  it.each([[[]], [[express.json()]]])('works under Express, with or without its JSON parser', async (before) => {
    const { app } = await start(echo);
    const server = express()
      .use('/api', ...before, app.listener)
      .listen(0, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, 'listening');
    const response = await fetch(`http://127.0.0.1:${server.address().port}/api/items`, {
      method: 'POST',
      headers: JSON_TYPE,
      body: '{"a":1}',
    });
    expect(await response.json()).toEqual({ a: 1 });
  });

  it("serves HTTPS, where a client's certificate can be its credential", async () => {
    const { key, cert, fingerprint } = selfSigned();
    const { app } = await start({
      schemes: { tls: { type: 'mutualTLS' } },
      operation: { security: [{ tls: [] }] },
      security: { tls: (credential) => ({ user: credential.key }) },
      handler: ({ auth, raw }) => ({ status: 200, body: [raw.protocol, auth.tls] }),
    });
    const { url } = await app.listen({
      port: 0,
      tls: { key, cert, ca: cert, requestCert: true, rejectUnauthorized: false },
    });
    const get = async (identity) =>
      JSON.parse(
        await readText(
          (await once(secureRequest(`${url}/items`, { ca: cert, agent: false, ...identity }).end(), 'response'))[0],
        ),
      );
    expect([await get({ key, cert }), await get({})]).toEqual([
      ['https', fingerprint],
      { detail: 'Not authenticated' },
    ]);
  });
});
