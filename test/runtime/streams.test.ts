import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject, provide } from 'keelson';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gate, rawConnection, returning, start } from '../one-operation.js';

const item = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } };
const LINES = { 'application/jsonl': { itemSchema: item } };
const EVENTS = { 'text/event-stream': { itemSchema: item } };
const BYTES = { 'application/octet-stream': {} };
const never = new Promise(() => {});

/** `events` tells what became of a provider that the stream holds. */
async function streaming(content, body, onCommit = () => {}) {
  const events = [];
  const session = provide({}, async function* () {
    try {
      yield;
      onCommit();
      events.push('commit');
    } catch (error) {
      events.push('roll back');
      throw error;
    }
  });
  const handler = inject({ session }, (request) => ({ status: 200, body: body(request, events) }));
  return { events, ...(await start({ openapi: '3.2.0', operation: { responses: returning(content) }, handler })) };
}

describe('items', () => {
  it.each([
    [LINES, '{"n":1}\n{"n":2}\n'],
    [EVENTS, 'data: {"n":1}\n\ndata: {"n":2}\n\n'],
    [{ 'application/json-seq': { itemSchema: item } }, '\x1e{"n":1}\n\x1e{"n":2}\n'],
  ])('are filtered and framed, and clean-up follows the last', async (content, text) => {
    const { listen, events } = await streaming(content, async function* (_, events) {
      yield { n: 1, secret: 's' };
      await sleep(5);
      yield { n: 2 };
      events.push('end');
    });
    expect(await (await fetch(`${await listen()}/items`)).text()).toBe(text);
    expect(events).toEqual(['end', 'commit']);
  });

  it('may be whole events, whose text cannot forge another', async () => {
    const itemSchema = { type: 'object', properties: { data: { type: 'string' }, event: { type: 'string' } } };
    const events = (...items) => streaming({ 'text/event-stream': { itemSchema } }, () => items);
    const { text, headers } = await (await events({ id: '7', event: 'note', data: 'a\n\nevent: x\r' })).send();
    expect([text, headers.get('cache-control')]).toEqual([
      'event: note\nid: 7\ndata: a\ndata: \ndata: event: x\ndata: \n\n',
      'no-cache',
    ]);
    expect((await (await events({ event: 'a\ndata: x' })).send()).status).toBe(500);
  });

  it('are joined by a comment while events are quiet', async () => {
    const { app } = await streaming(EVENTS, async function* () {
      yield await never;
    });
    const reader = (await app.fetch('/items')).body.getReader();
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const reading = reader.read();
    await vi.advanceTimersByTimeAsync(15_000);
    expect(Buffer.from((await reading).value).toString()).toBe(': keep-alive\n\n');
  });
});

describe('a stream that fails', () => {
  it('breaks off visibly after the good items, and rolls back', async () => {
    const { listen, events, logged } = await streaming(LINES, async function* () {
      yield* [{ n: 1 }, { n: 'two' }];
    });
    const connection = await rawConnection(await listen());
    connection.socket.write('GET /items HTTP/1.1\r\nHost: x\r\n\r\n');
    await connection.closed;
    expect(connection.received).toMatch(/\r\n8\r\n\{"n":1\}\n\r\n$/);
    expect([events, logged.map(({ err }) => err.message)]).toEqual([
      ['roll back'],
      ['body.n: Input should be a valid integer'],
    ]);
  });

  it('breaks off if the commit fails', async () => {
    const { listen } = await streaming(
      LINES,
      () => [{ n: 1 }],
      () => JSON.parse(''),
    );
    await expect((await fetch(`${await listen()}/items`)).text()).rejects.toThrow('terminated');
  });

  it('is a 500 if it fails at once', async () => {
    const missing = createReadStream('no-such-file');
    await new Promise((resolve) => missing.on('error', resolve));
    const { send, events } = await streaming(BYTES, () => missing);
    expect([(await send()).status, events]).toEqual([500, ['roll back']]);
  });
});

describe('a client', () => {
  it('that leaves aborts the signal and cleans up once, though the source is stuck', async () => {
    const { app, listen, events, logged } = await streaming(EVENTS, async function* ({ signal }, events) {
      signal.addEventListener('abort', () => events.push('abort'));
      yield { n: 1 };
      await never;
    });
    const reader = (await fetch(`${await listen()}/items`)).body.getReader();
    await reader.read();
    await reader.cancel();
    await vi.waitFor(() => expect(events).toEqual(['abort', 'commit']), 10_000);
    await app.close();
    expect([events, logged]).toEqual([['abort', 'commit'], []]);
  });

  it.each(['GET', 'HEAD'])('that takes nothing of a %s still has the source closed', async (method) => {
    const source = new PassThrough();
    const { app, events } = await streaming(BYTES, () => source);
    await (await app.fetch('/items', { method })).body?.cancel();
    await vi.waitFor(() => expect([source.destroyed, events]).toEqual([true, ['commit']]), 10_000);
  });

  it('that does not read holds the source back', async () => {
    let made = 0;
    const { listen } = await streaming(BYTES, async function* () {
      for (; made < 10_000; made++) yield Buffer.alloc(65_536);
    });
    const { socket } = await rawConnection(await listen());
    socket.pause().write('GET /items HTTP/1.1\r\nHost: x\r\n\r\n');
    for (let last = -1; made === 0 || made !== last; await sleep(100)) last = made;
    expect(made).toBeLessThan(1000);
  });

  it('that leaves before the reply aborts the signal', async () => {
    const [entered, aborted] = [gate(), gate()];
    const handler = ({ signal }) => {
      entered.open();
      return sleep(60_000, undefined, { signal }).finally(aborted.open);
    };
    const { app, listen, logged } = await start({ handler });
    const { socket } = await rawConnection(await listen());
    socket.write('GET /items HTTP/1.1\r\nHost: x\r\n\r\n');
    await entered.opened;
    socket.destroy();
    await aborted.opened;
    await app.close();
    expect(logged).toEqual([]);
  });
});

describe('closing', () => {
  const endless = async function* () {
    yield { n: 1 };
    await never;
  };

  it('ends events, whose clients reconnect', async () => {
    const { app, listen, events } = await streaming(EVENTS, endless);
    const response = await fetch(`${await listen()}/items`);
    await app.close();
    expect([await response.text(), events]).toEqual(['data: {"n":1}\n\n', ['commit']]);
  });

  it('breaks off other endless streams, which must not look complete', async () => {
    const { app, listen, events } = await streaming(LINES, endless);
    const response = await fetch(`${await listen()}/items`);
    await app.close({ deadlineMs: 2500 });
    await expect(response.text()).rejects.toThrow('terminated');
    expect(events).toEqual(['roll back']);
  });
});
