import { createApp } from 'keelson';
import { expect, it } from 'vitest';
import { json, returning } from '../one-operation.js';

async function routing(routes, options = {}) {
  const [paths, handlers] = [{}, {}];
  for (const route of routes) {
    const [method, path] = route.split(' ');
    const parameters = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
      'x-catch-all': name === 'rest',
    }));
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: { operationId: route, parameters, responses: returning(json({})) },
    };
    handlers[route] = (request) => ({ status: 200, body: [route, ...Object.values(request.path)] });
  }
  const app = await createApp({
    spec: { openapi: '3.1.0', info: { title: 'T', version: '1' }, paths },
    handlers,
    ...options,
  });
  return async (target, method = 'GET') => {
    const response = await app.fetch(target, { method });
    if (!response.ok) return [response.status, response.headers.get('allow')];
    return response.headers.get('content-type') === 'application/json' ? response.json() : 'page';
  };
}

it('prefers fixed text, then more text, then a placeholder, then a catch-all, in any order', async () => {
  const routes = ['GET /f/{rest}', 'GET /f/{id}', 'GET /f/{name}.{type}', 'GET /f/{name}.tar.gz', 'GET /f/all'];
  for (const find of [await routing(routes), await routing(routes.toReversed())]) {
    expect(await find('/f/all')).toEqual(['GET /f/all']);
    expect(await find('/f/a.tar.gz')).toEqual(['GET /f/{name}.tar.gz', 'a']);
    expect(await find('/f/a.b.csv')).toEqual(['GET /f/{name}.{type}', 'a.b', 'csv']);
    expect(await find('/f/.csv')).toEqual(['GET /f/{id}', '.csv']);
    expect(await find('/f/all/b.c')).toEqual(['GET /f/{rest}', 'all/b.c']);
  }
});

it('matches fixed text however it is encoded', async () => {
  const find = await routing(['GET /café/me', 'GET /café/{id}']);
  expect(await find('/caf%c3%a9/%6De')).toEqual(['GET /café/me']);
});

it('tells a trailing slash apart only where both forms are declared', async () => {
  const find = await routing(['GET /a', 'GET /a/', 'GET /b/', 'GET /']);
  expect([await find('/a'), await find('/a/'), await find('/b'), await find('/')]).toEqual([
    ['GET /a'],
    ['GET /a/'],
    ['GET /b/'],
    ['GET /'],
  ]);
});

it('gives no placeholder an empty segment', async () => {
  const find = await routing(['GET /a/{id}/b', 'GET /c/{id}']);
  expect([await find('/a//b'), await find('/c/')]).toEqual([
    [404, null],
    [404, null],
  ]);
});

it('takes a method from any matching path, and lists them all in Allow', async () => {
  const find = await routing(['GET /users/me', 'DELETE /users/{id}']);
  expect(await find('/users/me', 'DELETE')).toEqual(['DELETE /users/{id}', 'me']);
  expect(await find('/users/me', 'PUT')).toEqual([405, 'GET, DELETE, HEAD']);
});

it('serves under the base path that the app is given', async () => {
  const find = await routing(['GET /', 'GET /a'], { basePath: 'v1/' });
  expect([await find('/v1'), await find('/v1/a'), await find('/a'), await find('/v1a')]).toEqual([
    ['GET /'],
    ['GET /a'],
    [404, null],
    [404, null],
  ]);
});

it('serves the docs ahead of a template, unless they are declared or switched off', async () => {
  expect(await (await routing(['GET /{slug}']))('/docs')).toBe('page');
  expect(await (await routing(['GET /docs']))('/docs')).toEqual(['GET /docs']);
  expect(await (await routing(['GET /{slug}'], { docs: { swagger: false } }))('/docs')).toEqual([
    'GET /{slug}',
    'docs',
  ]);
});
