import { backgroundTasks, HttpError, inject, logger, provide } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { gate, start } from '../one-operation.js';

const ok = (body = {}) => ({ status: 200, body });

function tracked(events, name, options = {}) {
  return provide(options, async function* () {
    events.push(`open ${name}`);
    try {
      yield name;
      events.push(`commit ${name}`);
    } catch (error) {
      events.push(`roll back ${name}: ${error.message}`);
    }
  });
}

describe('providers', () => {
  it('are made once for the app or for each request, and cleaned up in reverse', async () => {
    const events = [];
    const pool = tracked(events, 'pool', { scope: 'app' });
    const session = tracked(events, 'session', { use: { pool } });
    const cart = tracked(events, 'cart', { use: { session } });
    const { app, send } = await start({ handler: inject({ cart, session }, (_, context) => ok(context)) });
    expect(events.splice(0)).toEqual(['open pool']);
    expect((await send()).body).toEqual({ cart: 'cart', session: 'session' });
    await send();
    await Promise.all([app.close(), app.close()]);
    const request = ['open session', 'open cart', 'commit cart', 'commit session'];
    expect(events).toEqual([...request, ...request, 'commit pool']);
  });

  it('may be plain, async or a generator, and see the validated request', async () => {
    const plain = provide({}, (_, { query }) => query.n);
    const waiting = provide({ use: { plain } }, async ({ plain }) => plain + 1);
    const yielding = provide({ use: { waiting } }, function* ({ waiting }) {
      yield waiting + 1;
    });
    const operation = { parameters: [{ name: 'n', in: 'query', schema: { type: 'integer' } }] };
    const { send } = await start({ operation, handler: inject({ yielding }, (_, { yielding }) => ok(yielding)) });
    expect((await send('/items?n=1')).body).toBe(3);
  });

  it.each([
    ['a thrown error', () => Promise.reject(new HttpError(404, 'Gone')), 404, 'Gone'],
    ['a reply that breaks the contract', () => ({ status: 201 }), 500, 'status: 201 is not among 200'],
  ])('see %s, and cannot swallow it', async (_, run, status, message) => {
    const events = [];
    const { send } = await start({ handler: inject({ session: tracked(events, 'session') }, run) });
    expect((await send()).status).toBe(status);
    expect(events).toEqual(['open session', `roll back session: ${message}`]);
  });

  it('turn a failed commit into a 500, which the outer ones see and no task follows', async () => {
    const events = [];
    const outer = tracked(events, 'outer');
    const failing = provide({ use: { outer } }, function* () {
      yield;
      throw new Error('disk full');
    });
    const handler = inject({ failing, tasks: backgroundTasks }, (_, { tasks }) =>
      ok(tasks.add(() => events.push('task'))),
    );
    const { app, send } = await start({ handler });
    expect((await send()).text).toBe('{"detail":"Internal Server Error"}');
    await app.close();
    expect(events).toEqual(['open outer', 'roll back outer: disk full']);
  });

  it('may refuse with an HttpError and its headers, as guards of the app or of a tag', async () => {
    const events = [];
    const limit = provide({}, () => {
      throw new HttpError(429, 'Slow down', { headers: { 'Retry-After': 3 } });
    });
    const { send, seen } = await start({
      operation: { tags: ['admin'] },
      guards: { app: [tracked(events, 'audit')], tags: { admin: [limit] } },
    });
    const { status, headers } = await send();
    expect([status, headers.get('retry-after'), seen]).toEqual([429, '3', []]);
    expect(events).toEqual(['open audit', 'roll back audit: Slow down']);
  });

  it('are overridden for one app, at any depth, also by one that uses them', async () => {
    const name = provide({ scope: 'app' }, () => 'real');
    const greeting = provide({ use: { name } }, ({ name }) => `hello ${name}`);
    const handler = inject({ greeting }, (_, { greeting }) => ok(greeting));
    const overridden = await start({
      handler,
      overrides: [[name, provide({ use: { name } }, ({ name }) => `un${name}`)]],
    });
    expect([(await overridden.send()).body, (await (await start({ handler })).send()).body]).toEqual([
      'hello unreal',
      'hello real',
    ]);
  });

  it("include the app's logger", async () => {
    const { send, logged } = await start({
      handler: inject({ logger }, (_, { logger }) => ok(logger.info({}, 'hello'))),
    });
    await send();
    expect(logged).toEqual([{ message: 'hello' }]);
  });

  it.each([
    ['ended without yielding', function* () {}],
    [
      'yielded twice',
      function* () {
        yield;
        yield;
      },
    ],
  ])('fail the request if one %s', async (message, make) => {
    const { send, logged } = await start({ handler: inject({ odd: provide({}, make) }, () => ok()) });
    expect((await send()).status).toBe(500);
    expect(logged[0].err.message).toContain(message);
  });
});

describe('the start', () => {
  it('stops if an app provider uses a request provider', async () => {
    const cache = provide({ scope: 'app', use: { user: provide({}, () => 'ann') } }, () => ({}));
    await expect(start({ handler: inject({ cache }, () => ok()) })).rejects.toThrow(
      'request provider user (main > cache > user)',
    );
  });

  it('closes the providers already made if one fails', async () => {
    const events = [];
    const broken = provide({ scope: 'app', use: { pool: tracked(events, 'pool', { scope: 'app' }) } }, () =>
      Promise.reject(new Error('no route')),
    );
    await expect(start({ handler: inject({ broken }, () => ok()) })).rejects.toThrow('no route');
    expect(events).toEqual(['open pool', 'commit pool']);
  });

  it('names all that is missing or unknown', async () => {
    const starting = start({
      handlers: { mian: () => ok() },
      validators: { Nothing: () => {} },
      guards: { tags: { admin: [] } },
    });
    await expect(starting).rejects.toThrow(
      /none for main\.[\s\S]*no operation named mian\. Did you mean main\?[\s\S]*no schema named Nothing[\s\S]*no tag named admin/,
    );
    await expect(start({ limits: { bodyByte: 1 } })).rejects.toThrow('There is no limit named bodyByte');
    await expect(start({ limits: { depth: 0 } })).rejects.toThrow(
      'limits.depth is a whole number from 1 to 500, not 0',
    );
  });

  it('goes on without a handler if asked to', async () => {
    expect(await (await start({ handlers: {}, unimplemented: '501' })).send()).toMatchObject({
      status: 501,
      body: { detail: 'Not Implemented' },
    });
  });
});

describe('background tasks', () => {
  it('run after the answer, in order and in their own scope, past one that fails', async () => {
    const events = [];
    const { open, opened } = gate();
    const mailer = tracked(events, 'mailer', { scope: 'app' });
    const session = tracked(events, 'session');
    const handler = inject({ session, tasks: backgroundTasks }, (_, { tasks }) => {
      tasks.add(() => opened.then(() => Promise.reject(new Error('bounced'))));
      tasks.add({ session, mailer }, ({ mailer }) => events.push(`use ${mailer}`));
      return ok();
    });
    const { app, listen, logged } = await start({ handler });
    expect((await fetch(`${await listen()}/items`)).status).toBe(200);
    expect(events.splice(0)).toEqual(['open session', 'commit session']);
    const closing = app.close();
    open();
    await closing;
    expect(events).toEqual(['open session', 'open mailer', 'use mailer', 'commit session', 'commit mailer']);
    expect(logged).toMatchObject([{ message: 'A background task failed', err: { message: 'bounced' } }]);
  });

  it('share an app provider that only they use', async () => {
    const events = [];
    const mailer = tracked(events, 'mailer', { scope: 'app' });
    const handler = inject({ tasks: backgroundTasks }, (_, { tasks }) =>
      ok(tasks.add({ mailer }, () => events.push('sent'))),
    );
    const { send } = await start({ handler });
    await Promise.all([send(), send()]);
    await vi.waitFor(() => expect(events).toEqual(['open mailer', 'sent', 'sent']));
  });
});
