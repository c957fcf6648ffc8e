import { expect, it } from 'vitest';
import createNotes from './fixtures/format-1/app.js';
import { createClient } from './fixtures/format-1/generated/client.js';

// That this code still compiles is held in types.test.ts, which has a compiler running.
it('serves and calls what release 0.1 generated', async () => {
  const app = await createNotes();
  const client = createClient({ baseUrl: 'http://test/v1', fetch: app.fetch, auth: { token: 'right' } });
  const call = { path: { id: 9007199254740993n }, query: { labels: ['a,b', 'c'] }, body: { file: new Blob(['four']) } };

  const { body, headers } = await client.putNote(call);
  expect(body).toEqual({
    id: 9007199254740993n,
    title: 'Untitled',
    labels: ['a,b', 'c'],
    saved: '1970-01-01T00:00:00.000Z',
  });
  expect(headers['x-size']).toBe(4);
  expect((await client.putNote({ ...call, auth: {} })).status).toBe(401);

  const echoed = [];
  for await (const item of (await client.echo({ body: [1, 2] })).body) echoed.push(item);
  expect(echoed).toEqual([1, 2]);
  expect(await (await app.fetch('http://test/openapi.json')).json()).toMatchObject({ info: { title: 'Notes' } });
});
