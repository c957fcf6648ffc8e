import { describe, expect, it } from 'vitest';
import { codesOf, modelOf, ok, operationOf, withOperation } from './documents.js';

const get = (more = {}) => ({ get: { responses: ok, ...more } });
const inPath = (name: string) => ({ parameters: [{ name, in: 'path', required: true }] });

describe('operation ids', () => {
  it('keeps odd ones, and makes the others from the route', async () => {
    const paths = {
      '/': get(),
      '/a-b/{id}': get(inPath('id')),
      '/c': get(),
      '/d': get({ operationId: 'getC' }),
      '/e': get({ operationId: 'a b/c' }),
    };
    expect((await modelOf({ paths })).operations.map(({ id }) => id)).toEqual([
      'getRoot',
      'getABById',
      'getC2',
      'getC',
      'a b/c',
    ]);
  });

  it('refuses one that is repeated', async () => {
    const item = get({ operationId: 'a' });
    expect(await codesOf({ paths: { '/a': item, '/b': item } })).toEqual(['repeated-operation-id']);
  });
});

describe('paths', () => {
  it.each([
    ['a placeholder without a parameter', { '/{id}': get() }, ['missing-path-parameter']],
    ['a parameter without a placeholder', { '/a': get(inPath('id')) }, ['unused-path-parameter']],
    ['one placeholder twice', { '/{id}/{id}': get(inPath('id')) }, ['bad-path']],
    ['an open brace', { '/{id': get() }, ['bad-path']],
    ['one route twice', { '/{a}': get(inPath('a')), '/{b}': get(inPath('b')) }, ['clashing-paths']],
    ['one shape with two methods', { '/{a}': get(inPath('a')), '/{b}': { put: get(inPath('b')).get } }, []],
    ['both forms of a trailing slash', { '/a': get(), '/a/': get() }, []],
    ['a method in capitals', { '/a': { GET: {} } }, ['bad-structure']],
  ])('judges %s', async (_, paths, codes) => {
    expect(await codesOf({ paths })).toEqual(codes);
  });

  it('gives a route to its plain path, and marks the operations that a suffix cannot reach', async () => {
    const { operations } = await modelOf({
      paths: { '/a?beta=1': get(), '/a': get({ operationId: 'plain' }), '/b#x': get() },
    });
    expect(operations.map(({ path, shadowedBy }) => [path, shadowedBy])).toEqual([
      ['/a#beta%3D1', 'plain'],
      ['/a', undefined],
      ['/b', undefined],
    ]);
  });

  it('reads a placeholder in a query suffix as a query parameter', async () => {
    const { operations } = await modelOf({ paths: { '/a?q={term}': get(inPath('term')) } });
    expect(operations[0]).toMatchObject({ path: '/a', parameters: [{ name: 'q', in: 'query', style: 'form' }] });
  });

  it('reads the greedy placeholder of a gateway as a catch-all', async () => {
    const { operations } = await modelOf({ paths: { '/a/{rest+}': get(inPath('rest')) } });
    expect(operations[0]).toMatchObject({ path: '/a/{rest}', parameters: [{ catchAll: true }] });
  });

  it('has the methods of OpenAPI 3.2', async () => {
    const item = { query: { responses: ok }, additionalOperations: { COPY: { responses: ok } } };
    const { operations } = await modelOf(
      { paths: { '/a': { $ref: '#/components/pathItems/A' } }, components: { pathItems: { A: item } } },
      '3.2.0',
    );
    expect(operations.map(({ method }) => method)).toEqual(['QUERY', 'COPY']);
  });

  it.each([
    [{ url: 'https://example.com/api/v2/' }, '/api/v2'],
    [{ url: '{scheme}://{host}/{version}', variables: { version: { default: 'v1' } } }, '/v1'],
    [{ url: 'example.com:8080/v1' }, '/v1'],
    [{ url: './v1.0' }, '/v1.0'],
    [{ url: '{{baseUrl}}/v1' }, '/v1'],
    [{ url: '/api/{tenant}/v1' }, '/api'],
    [{ url: '/' }, ''],
  ])('takes the base path of %j', async (server, basePath) => {
    expect((await modelOf({ servers: [server, { url: '/other' }] })).basePath).toBe(basePath);
  });
});

describe('parameters', () => {
  it('fills in styles, lower-cases headers and ignores the reserved ones', async () => {
    const { parameters } = await operationOf(`parameters:
      - {name: X-A, in: header}
      - {name: Accept, in: header}
      - {name: b, in: query, type: integer}
      - {name: c, in: cookie, style: cookie}
      - {name: d, in: query, style: pipeDelimited}`);
    expect(parameters.map(({ name, style, explode, schema }) => [name, style, explode, schema.type[0]])).toEqual([
      ['x-a', 'simple', false, 'string'],
      ['b', 'form', true, 'integer'],
      ['c', 'cookie', true, 'string'],
      ['d', 'pipeDelimited', false, 'string'],
    ]);
  });

  it("lets an operation's replace its path's, and a reference describe it anew", async () => {
    const components = { parameters: { A: { name: 'a', in: 'header', description: 'Old' } } };
    const own = get({ parameters: [{ $ref: '#/components/parameters/A', description: 'New' }] });
    const { operations } = await modelOf({
      components,
      paths: { '/a': { parameters: [{ name: 'A', in: 'header', required: true }], ...own } },
    });
    expect(operations[0].parameters).toMatchObject([{ description: 'New', required: false }]);
  });

  it.each([
    ['parameters: [{name: a, in: body}]', 'bad-parameter'],
    ['parameters: [{in: query}]', 'bad-parameter'],
    ['parameters: {name: a, in: query}', 'bad-structure'],
    ['parameters: [{name: a, in: query}, {name: a, in: query}]', 'repeated-parameter'],
    ['parameters: [{name: a, in: query, style: matrix}]', 'ignored-value'],
    ['parameters: [{name: a, in: query, x-catch-all: true}]', 'bad-extension'],
    ['x-limits: {bodyByte: 5}', 'bad-extension'],
    ['x-limits: {bodyBytes: 5MB}', 'bad-extension'],
    ['x-websocket: {send: {}}', 'bad-extension'],
    ['responses: {}', 'no-responses'],
    ['responses: {200: {links: {a: {operationId: nowhere}}}}', 'unknown-link'],
  ])('reports %s as %s', async (operation, code) => {
    expect(await codesOf(withOperation(operation))).toEqual([code]);
  });
});

describe('responses', () => {
  it('has one spelling for statuses, and no body or content-type header where HTTP has none', async () => {
    const { responses } = await operationOf(
      'responses: {4xx: {headers: {Content-Type: {}, ETag: {}}}, 204: {content: {text/plain: {}}}, x-a: 1}',
    );
    expect(responses).toMatchObject({ '4XX': { headers: [{ name: 'etag' }] }, 204: { content: [] } });
    expect(Object.keys(responses)).toEqual(['204', '4XX']);
  });

  it('resolves a link by reference', async () => {
    const { responses } = await operationOf(
      "responses: {200: {links: {a: {operationRef: '#/paths/~1a/post', parameters: {id: 1}}}}}",
    );
    expect(responses[200].links).toEqual([{ operationId: 'postA', parameters: { id: 1 } }]);
  });

  it('gives a WebSocket its 101, and no messages in a direction without a schema', async () => {
    const { operations } = await modelOf(
      withOperation('{x-websocket: {send: {type: string}}, x-limits: {messageBytes: 9}}', '/a', 'get'),
    );
    expect(operations[0]).toMatchObject({
      websocket: { receive: false, send: { type: ['string'] } },
      responses: { 101: {} },
      limits: { messageBytes: 9 },
    });
  });
});

describe('webhooks', () => {
  it('lists webhooks, and each callback once, even one that calls back again', async () => {
    const callbacks = { done: { $ref: '#/components/callbacks/Done' } };
    const { webhooks } = await modelOf({
      paths: { '/a': get({ callbacks }), '/b': get({ callbacks }) },
      webhooks: { newPet: { post: {} } },
      components: { callbacks: { Done: { '{$request.body#/url}': { post: { operationId: 'done', callbacks } } } } },
    });
    expect(webhooks.map(({ id, path }) => [id, path])).toEqual([
      ['postNewPet', 'newPet'],
      ['done', '{$request.body#/url}'],
    ]);
  });
});
