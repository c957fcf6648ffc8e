import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createApp, HttpError } from 'keelson';
import { testContract } from 'keelson/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { curlLine } from '../../../src/testing/contract/curl.js';
import { listen } from './library-server.js';

const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } });
const ok = { 200: { description: 'Fine' } };
const refused = { '4XX': { description: 'Refused' } };
const idIn = (name) => ({ name, in: 'path', required: true, schema: { type: 'string' } });
const specOf = (paths, rest = {}) => ({ openapi: '3.2.0', info: { title: 'T', version: '1' }, paths, ...rest });
const ping = specOf({ '/ping': { get: { operationId: 'ping', responses: ok } } });
const reportOf = (run) => run.catch((error) => error.report ?? Promise.reject(error));
const checksIn = ({ operations }) => operations.flatMap(({ failures }) => failures.map(({ check }) => check));

async function open(spec, options) {
  const app = await createApp({ spec, logger: false, ...options });
  onTestFinished(() => app.close());
  return app;
}

describe('contract tests', () => {
  it.each(['mock', '501'])(
    'fail an operation that is unimplemented: %s, in process and by URL',
    async (unimplemented) => {
      const app = await open(ping, { unimplemented });
      await expect(testContract(app)).rejects.toThrow('GET /ping: unimplemented');
      const { url } = await app.listen({ port: 0 });
      await expect(testContract({ spec: ping, url })).rejects.toThrow('GET /ping: unimplemented');
    },
  );

  it('fail a thrown error whose status is not declared', async () => {
    const app = await open(ping, { handlers: { ping: () => Promise.reject(new HttpError(409)) } });
    await expect(testContract(app)).rejects.toThrow('answered 409, but the contract declares only 200');
  });

  it('send nothing to the servers of the document, or to where a redirect leads', async () => {
    const elsewhere = [];
    const other = await listen((request, response) => response.end(String(elsewhere.push(request.url))));
    const { url } = await listen((_, response) => response.writeHead(307, { location: `${other.url}/ping` }).end());
    const report = await reportOf(testContract({ spec: { ...ping, servers: [{ url: other.url }] }, url }));
    expect(Object.keys(report.operations[0].statuses)).toEqual(['307']);
    expect(elsewhere).toEqual([]);
  });

  it.each([
    ['', undefined, '/v1/ping'],
    ['/staging/', undefined, '/staging/ping'],
    ['', '/', '/ping'],
  ])('with the path "%s" and the base path %s, ask for %s', async (path, basePath, expected) => {
    const seen = new Set();
    const { url } = await listen((request, response) => response.end(void seen.add(request.url)));
    await testContract({ spec: { ...ping, servers: [{ url: '/v1' }] }, url: url + path, basePath }, { runs: 0 });
    expect([...seen]).toEqual([expected]);
  });

  it('send the same requests for the same seed', async () => {
    const spec = specOf({
      '/n': {
        post: { requestBody: content({ type: 'object', properties: { email: { type: 'string' } } }), responses: ok },
      },
    });
    const sentWith = async (seed) => {
      const bodies = [];
      const { url } = await listen(async (request, response) => response.end(void bodies.push(await text(request))));
      await testContract({ spec, url }, { seed, variations: 0 });
      return bodies;
    };
    expect(await sentWith(5)).toEqual(await sentWith(5));
    expect(await sentWith(5)).not.toEqual(await sentWith(6));
  });

  it('carry ids through links, into paths and into bodies, and take fixtures', async () => {
    const links = { read: { operationId: 'track', parameters: { code: '$response.body#/parcel/tracking' } } };
    const order = {
      type: 'object',
      required: ['customer_id', 'coupon'],
      properties: { customer_id: { type: 'string' }, coupon: { type: 'string' } },
    };
    const spec = specOf({
      '/track/{code}': { get: { operationId: 'track', parameters: [idIn('code')], responses: { ...ok, ...refused } } },
      '/orders': {
        post: {
          operationId: 'order',
          requestBody: content(order),
          responses: { 201: { description: 'Made', ...content({}), links }, ...refused },
        },
      },
      '/customers': { post: { operationId: 'join', responses: { 201: { description: 'Made' } } } },
      '/customers/{id}': {
        get: { operationId: 'customer', parameters: [idIn('id')], responses: { ...ok, ...refused } },
      },
    });
    const app = await open(spec, {
      handlers: {
        join: () => ({ status: 201, headers: { location: '/customers/C%201' } }),
        customer: ({ path }) => ({ status: path.id === 'C 1' ? 200 : 404 }),
        order: ({ body }) =>
          body?.customer_id === 'C 1' && body.coupon === 'FREE'
            ? { status: 201, body: { parcel: { tracking: 'T9' } } }
            : { status: 404 },
        track: ({ path }) => ({ status: path.code === 'T9' ? 200 : 404 }),
      },
    });
    const { operations } = await testContract(app, { runs: 0, fixtures: { coupon: () => 'FREE' } });
    expect(operations.map(({ reached }) => reached)).toEqual([true, true, true, true]);
  });

  it('send the given key, not a made-up one, where it is declared as a parameter too', async () => {
    const parameters = [{ name: 'X-Key', in: 'header', required: true, schema: { type: 'string' } }];
    const spec = specOf(
      { '/me': { get: { security: [{ key: [] }], parameters, responses: { ...ok, ...refused } } } },
      { components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } } } },
    );
    const seen = new Set();
    const { url } = await listen(({ headers }, response) => {
      seen.add(headers['x-key']);
      response.writeHead(headers['x-key'] ? 200 : 401).end();
    });
    await testContract({ spec, url }, { auth: { key: 'mine' }, runs: 0 });
    expect([...seen]).toEqual(['mine', undefined]);
  });

  it('pass over an id that no URL can carry', async () => {
    const spec = specOf({
      '/tags': { post: { responses: { 201: { description: 'Made', ...content({}) } } } },
      '/tags/{tag_id}': { get: { parameters: [idIn('tag_id')], responses: refused } },
    });
    const { url } = await listen(({ method }, response) => {
      response
        .writeHead(method === 'POST' ? 201 : 404, { 'content-type': 'application/json' })
        .end('{"id":"..","tag_id":""}');
    });
    const { operations } = await testContract({ spec, url }, { runs: 0 });
    expect(operations.map(({ reached }) => reached)).toEqual([true, false]);
  });

  it('leave an endless stream and an open WebSocket', async () => {
    const itemSchema = { type: 'integer' };
    const spec = specOf({
      '/lines': {
        get: {
          operationId: 'lines',
          responses: { 200: { description: 'All', content: { 'application/jsonl': { itemSchema } } } },
        },
      },
      '/socket': {
        get: {
          operationId: 'socket',
          'x-websocket': { send: itemSchema, receive: itemSchema },
          responses: { 101: { description: 'Open' } },
        },
      },
    });
    async function* count() {
      for (let number = 0; ; number++) yield setTimeout(2, number);
    }
    const app = await open(spec, {
      handlers: { lines: () => ({ status: 200, body: count() }), socket: () => ({ status: 101, body: count() }) },
    });
    const { operations } = await testContract(app, { runs: 0, listenMs: 20 });
    expect(operations.map(({ statuses }) => statuses)).toEqual([{ 200: 3 }, { 101: 3 }]);
  });

  it('check the items of a stream that never ends', async () => {
    const responses = {
      200: { description: 'All', content: { 'application/jsonl': { itemSchema: { type: 'integer' } } } },
    };
    const { url } = await listen((_, response) =>
      response.writeHead(200, { 'content-type': 'application/jsonl' }).write('1\n"two"\n[3'),
    );
    await expect(testContract({ spec: specOf({ '/n': { get: { responses } } }), url }, { runs: 0 })).rejects.toThrow(
      'body.1: Input should be a valid integer',
    );
  });

  it('give up on a server that never answers', async () => {
    const { url } = await listen(() => {});
    const report = await reportOf(testContract({ spec: ping, url }, { timeoutMs: 50 }));
    expect([checksIn(report), report.requests]).toEqual([['no-answer'], 1]);
  });

  it('say so when nothing listens, and when an option is misspelt', async () => {
    const server = await listen(() => {});
    await expect(testContract({ spec: ping, url: server.url }, { skip: ['pign'] })).rejects.toThrow(
      'Did you mean ping?',
    );
    await promisify(server.close).call(server);
    await expect(testContract({ spec: ping, url: server.url })).rejects.toThrow(`Nothing answers at ${server.url}`);
  });

  it('keep credentials out of the report, and write any text as well-formed JUnit', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'keelson-junit-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const login = { type: 'object', required: ['password'], properties: { password: { type: 'string' } } };
    const spec = specOf(
      {
        '/in': {
          post: { operationId: 'in', security: [{ key: [], basic: [] }], requestBody: content(login), responses: ok },
        },
      },
      {
        components: {
          securitySchemes: {
            key: { type: 'apiKey', in: 'query', name: 'k' },
            basic: { type: 'http', scheme: 'basic' },
          },
        },
      },
    );
    const { url } = await listen(async (request, response) => {
      response
        .writeHead(500)
        .end(`]]><a b="\u0000\u001b[2J& ${request.url} ${request.headers.authorization} ${await text(request)}`);
    });
    const junit = join(folder, 'out/junit.xml');
    const auth = { key: 'SECRET/key', basic: { username: 'ada', password: 'SECRET-pass' } };
    const prepare = { in: (request) => ({ ...request, body: { password: 'SECRET-typed' } }) };
    const report = await reportOf(
      testContract({ spec, url }, { auth, prepare, junit, headers: { 'X-Session': 'SECRET-session' }, runs: 0 }),
    );
    const xml = await readFile(junit, 'utf8');
    expect(report.text + xml).not.toMatch(/SECRET|YWRh/);
    expect(report.operations[0].failures[0].curl[0]).toContain(`/in?k='"$KEY" -u "$BASIC"`);
    expect(xml).toContain(']]&#62;&#60;a b=&#34;\ufffd\ufffd[2J&#38;');
    expect(report.text).not.toContain('\u001b');
  });
});

describe('a curl line', () => {
  it.each([
    ['text', Buffer.from(`@it's "$(echo no)" \`id\` é\\n ''`)],
    ['bytes', Buffer.from([0x2d, 0, 0xff, 0x0a, 0x25, 0x73, 0x5c, 0x27, 0x31])],
  ])('gives the shell nothing to interpret, and sends the same %s', async (_, body) => {
    let seen: unknown;
    const { url } = await listen(async (request, response) => {
      seen = [request.url, request.headers['x-note'], await buffer(request)];
      response.end();
    });
    const line = curlLine({
      method: 'PUT',
      url: `${url}/a?b[0]=$x&c='`,
      headers: { 'x-note': `'; echo "$HOME` },
      body,
    });
    await promisify(execFile)('sh', ['-c', line], { env: { PATH: process.env.PATH } });
    expect(seen).toEqual(["/a?b[0]=$x&c='", `'; echo "$HOME`, body]);
  });
});
