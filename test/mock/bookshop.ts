import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const content = (schema, rest) => ({ content: { 'application/json': { schema, ...rest } } });
const reply = (schema, rest) => ({ description: 'It', ...content(schema, rest) });
const object = (properties, required = []) => ({ type: 'object', properties, required });
const parameter = (name, place, schema) => ({ name, in: place, required: place === 'path', schema });
const [text, whole] = [{ type: 'string' }, { type: 'integer' }];
const missing = { 404: reply(object({ code: whole, message: text }, ['code', 'message'])) };
const gone = { 204: { description: 'Gone' } };
const picture = { content: { 'image/png': {} } };
const bookId = parameter('book_id', 'path', whole);
const fields = {
  title: { ...text, minLength: 1 },
  genre: { enum: ['crime', 'poetry'] },
  price: { type: 'number', multipleOf: 0.01 },
  note: text,
};
const examples = {
  broken: { value: { id: 'one' } },
  emma: { value: { id: 1, title: 'Emma', added_at: '2020-01-01T00:00:00Z' } },
  odes: { value: { id: 2, title: 'Odes', added_at: '2020-01-02T00:00:00Z' } },
};

export const bookshop = {
  openapi: '3.2.0',
  info: { title: 'Bookshop', version: '1' },
  servers: [{ url: 'https://books.example/api' }],
  components: {
    securitySchemes: {
      oauth: { type: 'oauth2', flows: { password: { tokenUrl: '/token', scopes: { write: 'Write' } } } },
    },
    schemas: {
      Book: object(
        {
          id: { ...whole, readOnly: true },
          ...fields,
          pin: { ...text, writeOnly: true },
          added_at: { ...text, format: 'date-time', readOnly: true },
        },
        ['id', 'title', 'added_at'],
      ),
      Review: object({ reviewId: { ...text, format: 'uuid' }, bookId: whole, stars: whole }, ['reviewId', 'stars']),
    },
  },
  paths: {
    '/books': {
      get: {
        operationId: 'listBooks',
        parameters: [
          parameter('limit', 'query', whole),
          parameter('offset', 'query', whole),
          parameter('genre', 'query', fields.genre),
        ],
        responses: {
          200: reply(object({ items: { type: 'array', items: ref('Book') }, total: whole }, ['items', 'total'])),
        },
      },
      post: {
        operationId: 'addBook',
        security: [{ oauth: ['write'] }],
        requestBody: { required: true, ...content(ref('Book')) },
        responses: {
          201: { ...reply(ref('Book')), headers: { Location: { schema: text } } },
          503: reply(object({ retry: whole })),
        },
      },
      query: { operationId: 'searchBooks', responses: { 200: reply({ const: 'found' }) } },
    },
    '/books/{book_id}': {
      parameters: [bookId],
      get: { operationId: 'getBook', responses: { 200: reply(ref('Book'), { examples }), ...missing } },
      put: {
        operationId: 'putBook',
        requestBody: content(ref('Book')),
        responses: { 200: reply(ref('Book')), ...missing },
      },
      patch: { operationId: 'patchBook', requestBody: content({}), responses: { 200: reply(ref('Book')), ...missing } },
      delete: { operationId: 'removeBook', responses: { ...gone, ...missing } },
    },
    '/books/{book_id}/reviews': {
      parameters: [bookId],
      get: {
        operationId: 'listReviews',
        parameters: [parameter('page', 'query', whole), parameter('per_page', 'query', whole)],
        responses: { 200: reply({ type: 'array', items: ref('Review') }), ...missing },
      },
      post: {
        operationId: 'addReview',
        requestBody: content(object({ review: object({ stars: whole }) })),
        responses: { 201: reply(object({ review: ref('Review') })), ...missing },
      },
    },
    '/books/{book_id}/cover': {
      parameters: [bookId],
      get: { operationId: 'getCover', responses: { 200: { description: 'It', ...picture }, ...missing } },
      put: { operationId: 'putCover', requestBody: picture, responses: gone },
    },
    '/sales': {
      get: {
        operationId: 'sales',
        responses: { 200: { description: 'All', content: { 'application/jsonl': { itemSchema: { const: 7 } } } } },
      },
    },
    '/chat': {
      get: {
        operationId: 'chat',
        'x-websocket': { send: { const: 'hello' }, receive: text },
        responses: { 101: { description: 'Open' } },
      },
    },
  },
};

/** A folder with these files in it, which lasts as long as the test. */
export async function folderWith(files) {
  const folder = await mkdtemp(join(tmpdir(), 'keelson-mock-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), contents);
  }
  return folder;
}

/** Calls `METHOD /path` with JSON, and a token unless the headers say otherwise. */
export function caller(send, base) {
  return async (line, body, headers = { authorization: 'Bearer anything' }) => {
    const [method, path] = line.split(' ');
    const json = body === undefined ? {} : { 'content-type': 'application/json' };
    const response = await send(base + path, { method, headers: { ...json, ...headers }, body: JSON.stringify(body) });
    const raw = await response.text();
    const isJson = raw !== '' && /json($|;)/.test(response.headers.get('content-type'));
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: isJson ? JSON.parse(raw) : raw,
    };
  };
}
