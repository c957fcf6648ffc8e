import { createApp } from 'keelson';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { statefulApp } from '../../src/mock/stateful/start.js';
import { bookshop, caller, folderWith } from './bookshop.js';

const contract = await loadContract(bookshop);
const SEEDS = `version: 1
collections:
  /books:
    - { id: 1, title: Emma, genre: crime, note: Signed }
    - { id: 2, title: Odes, genre: poetry }
    - { title: Rebecca, genre: crime }
  /books/2/reviews:
    - { stars: 1 }
    - { stars: 2 }
    - { stars: 3 }
`;

async function open(files = { 'books.yaml': SEEDS }, options = {}) {
  const app = await statefulApp(contract, { folder: await folderWith(files), ...options });
  onTestFinished(() => app.close());
  return Object.assign(caller(app.fetch, 'http://mock/api'), { app });
}

describe('the stateful mock', () => {
  it('gives back what was created, with a new id and without its secrets', async () => {
    const call = await open();
    const { status, body, headers } = await call('POST /books', { title: 'Kim', pin: '1234' });
    expect([status, headers.location]).toEqual([201, '/api/books/4']);
    expect(body).toEqual({ id: 4, title: 'Kim', added_at: expect.stringMatching(/^2025-/) });
    expect((await call('GET /books/4')).body).toEqual(body);
  });

  it('filters and pages a list, and counts all that match', async () => {
    const call = await open();
    expect((await call('GET /books?genre=crime&offset=1&limit=1')).body).toMatchObject({
      items: [{ title: 'Rebecca' }],
      total: 2,
    });
    expect((await call('GET /books/2/reviews?page=2&per_page=2')).body).toMatchObject([{ stars: 3, bookId: 2 }]);
  });

  it("replaces on PUT and merges on PATCH, and keeps the server's fields", async () => {
    const call = await open();
    const { added_at } = (await call('GET /books/1')).body;
    expect((await call('PATCH /books/1', { price: 9.99, note: null })).body).toEqual({
      id: 1,
      title: 'Emma',
      genre: 'crime',
      price: 9.99,
      added_at,
    });
    expect((await call('PATCH /books/1', [{ op: 'replace', path: '/title', value: 'E' }])).body.title).toBe('E');
    await call('PUT /books/1', { title: 'Persuasion' });
    expect((await call('GET /books/1')).body).toEqual({ id: 1, title: 'Persuasion', added_at });
  });

  it('forgets a deleted item and all under it, and never reuses its id', async () => {
    const call = await open();
    expect((await call('DELETE /books/3')).status).toBe(204);
    for (const line of ['GET /books/3', 'DELETE /books/3', 'PATCH /books/3', 'GET /books/3/reviews']) {
      expect(await call(line)).toMatchObject({ status: 404, body: { code: 404, message: 'Not Found' } });
    }
    expect((await call('POST /books', { title: 'Kim' })).body.id).toBe(4);
  });

  it("keeps each parent's items apart, and sees through an envelope", async () => {
    const call = await open();
    await call('POST /books', { title: 'Kim' });
    const { body } = await call('POST /books/4/reviews', { review: { stars: 5 } });
    expect(body).toEqual({ review: { reviewId: expect.stringMatching(/^[\da-f-]{36}$/), bookId: 4, stars: 5 } });
    expect((await call('GET /books/4/reviews')).body).toEqual([body.review]);
    expect((await call('GET /books/2/reviews')).body).toHaveLength(3);
  });

  it('finds an item by the name that it was sent with, and forgets one that is no object', async () => {
    const json = (schema) => ({ description: 'It', content: { 'application/json': { schema } } });
    const at = (path, schema) => ({
      [`${path}/{code}`]: {
        parameters: [{ name: 'code', in: 'path', required: true, schema: { type: 'string' } }],
        get: { responses: { 200: json(schema) } },
        delete: { responses: { 204: { description: 'Gone' } } },
      },
    });
    const post = { requestBody: json({ type: 'object' }), responses: { 201: { description: 'Made' } } };
    const paths = {
      '/rooms': { post },
      ...at('/rooms', { type: 'object', properties: { id: { type: 'string' } } }),
      ...at('/logs', { type: 'array' }),
    };
    const app = await statefulApp(await loadContract({ openapi: '3.1.0', info: bookshop.info, paths }));
    onTestFinished(() => app.close());
    const call = caller(app.fetch, 'http://mock');
    await call('POST /rooms', { code: 'B12' });
    await call('DELETE /logs/a');
    const statuses = [];
    for (const path of ['/rooms/B12', '/rooms/B13', '/logs/a', '/logs/b'])
      statuses.push((await call(`GET ${path}`)).status);
    expect(statuses).toEqual([200, 404, 404, 200]);
  });

  it('gives back an upload', async () => {
    const call = await open();
    await call.app.fetch('http://mock/api/books/1/cover', {
      method: 'PUT',
      headers: { 'content-type': 'image/png' },
      body: 'pixels',
    });
    expect(await call('GET /books/1/cover')).toMatchObject({
      body: 'pixels',
      headers: { 'content-type': 'image/png' },
    });
  });

  it('goes back to its seed data on a reset', async () => {
    const call = await open();
    const before = (await call('GET /books')).body;
    await call('DELETE /books/1');
    expect((await call.app.fetch('http://mock/_keelson/reset', { method: 'POST' })).status).toBe(204);
    expect((await call('GET /books')).body).toEqual(before);
  });

  it('makes up the same data for the same seed, in whatever order it is asked', async () => {
    const [first, second, other] = [
      await open({}, { seed: 3 }),
      await open({}, { seed: 3 }),
      await open({}, { seed: 4 }),
    ];
    await first('GET /books/2/reviews');
    const reviews = (await first('GET /books/1/reviews')).body;
    expect(reviews).toHaveLength(3);
    expect((await second('GET /books/1/reviews')).body).toEqual(reviews);
    expect((await other('GET /books/1/reviews')).body).not.toEqual(reviews);
  });

  it('refuses as the real server does', async () => {
    const call = await open();
    const real = await createApp({
      spec: bookshop,
      unimplemented: '501',
      logger: false,
      security: { oauth: () => ({ user: 1, scopes: ['write'] }) },
    });
    onTestFinished(() => real.close());
    const statuses = [];
    for (const request of [['POST /books', { title: '' }], ['POST /books', { title: 'Kim' }, {}], ['DELETE /books']]) {
      const { status, body } = await caller(real.fetch, 'http://real/api')(...request);
      expect(await call(...request)).toMatchObject({ status, body });
      statuses.push(status);
    }
    expect(statuses).toEqual([422, 401, 405]);
  });

  it('gives a forced error without doing the work, and a preferred status', async () => {
    const call = await open({
      'a.yaml': SEEDS,
      'b.json': '{"version":1,"operations":{"addBook":{"error":{"status":503,"body":{"retry":5}}}}}',
    });
    expect(await call('POST /books', { title: 'Kim' })).toMatchObject({ status: 503, body: { retry: 5 } });
    expect((await call('GET /books')).body.total).toBe(3);
    expect((await call('GET /books/1', undefined, { prefer: 'code=404' })).status).toBe(404);
  });

  it('lets a quick operation overtake a slow one', async () => {
    const call = await open({ 'a.yaml': 'version: 1\noperations: { listBooks: { latency: 600000 } }' });
    const slow = call('GET /books').then(
      () => 'slow',
      () => 'slow',
    );
    await call('GET /books/1');
    expect(await Promise.race([slow, call('GET /books/2').then(() => 'quick')])).toBe('quick');
    await call.app.close({ deadlineMs: 0 });
  });
});

describe('a mock file', () => {
  it.each([
    ['seed: 1', /1:1 error bad-mock[\s\S]*starts with `version: 1`/],
    ['version: 2', /Upgrade Keelson/],
    ['version: 1\nlatancy: 5', /2:1 [\s\S]*Did you mean latency\?/],
    ['version: 1\nlatency: { min: 9, max: 1 }', /min above its max/],
    ['version: 1\noperations:\n  addBok: {}', /3:3 [\s\S]*Did you mean addBook\?/],
    ['version: 1\noperations:\n  addBook: { error: { status: 418 } }', /3:31 [\s\S]*does not declare 418/],
    ['version: 1\noperations:\n  addBook: { error: { status: 503, body: { retry: soon } } }', /3:51 [\s\S]*body.retry/],
    ['version: 1\ncollections:\n  /boks: []', /3:3 [\s\S]*Did you mean \/books\?/],
    ['version: 1\ncollections:\n  /books:\n    - title: A\n      genre: jazz', /5:14 [\s\S]*genre: Input should be/],
    ['version: 1\ncollections:\n  /books:\n    - genre: crime', /4:7 [\s\S]*title: Field required/],
    ['version: 1\ncollections:\n  /books:\n    - { title: A, prise: 1 }', /Did you mean price\?/],
    [
      'version: 1\ncollections:\n  /books: [{ id: 1, title: A }, { id: 1, title: B }]',
      /Another item of \/books has this id/,
    ],
    ['version: 1\ncollections:\n  /books/99/reviews: []', /\/books has no item 99/],
  ])('is refused, with its place, for %j', async (contents, message) => {
    await expect(open({ 'bad.yaml': contents })).rejects.toThrow(message);
  });

  it('may be UTF-16 with CRLF', async () => {
    const call = await open({
      'books.yml': Buffer.from(`\ufeff${SEEDS.replace('Emma', 'Émma').replaceAll('\n', '\r\n')}`, 'utf16le'),
    });
    expect((await call('GET /books/1')).body.title).toBe('Émma');
  });
});
