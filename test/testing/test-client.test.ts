import { type AppOptions, createApp, HttpError } from 'keelson';
import { invalid, testClient } from 'keelson/testing';
import { describe, expect, it } from 'vitest';

const json = (schema: object) => ({ description: 'An answer', content: { 'application/json': { schema } } });
const spec = {
  openapi: '3.2.0',
  info: { title: 'Test', version: '1' },
  servers: [{ url: '/v1' }],
  components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
  paths: {
    '/things/{id}': {
      get: {
        operationId: 'getThing',
        security: [{ bearer: [] }, {}],
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
        responses: {
          200: {
            ...json({
              required: ['id'],
              properties: { id: { type: 'integer' }, code: { type: 'string', format: 'shout' } },
            }),
            headers: { 'x-left': { required: true, schema: { type: 'integer', minimum: 0 } } },
          },
          206: { description: 'Parts', content: { 'application/jsonl': { itemSchema: { type: 'integer' } } } },
          404: json({ required: ['detail'], properties: { detail: { type: 'string' } } }),
          422: json({ type: 'object' }),
        },
      },
    },
  },
};

const getThing = ({ path, auth }) => ({
  status: 200,
  body: { id: path.id, code: auth.bearer },
  headers: { 'x-left': 1 },
});

async function clientOf(options: Partial<AppOptions> = {}, clientOptions = {}) {
  const security = { bearer: ({ token }) => ({ user: token }) };
  const app = await createApp({
    spec,
    handlers: { getThing },
    security,
    formats: { shout: /^[A-Z]+$/ },
    logger: false,
    ...options,
  });
  return testClient(app, clientOptions);
}

/** Middleware is past the app's own check of replies. */
const changing = (change: object) => clientOf({ middleware: [async (_, next) => ({ ...(await next()), ...change })] });
const throwing = (error: Error) => clientOf({ handlers: { getThing: () => Promise.reject(error) } });
const one = { path: { id: 1 } };

describe('testClient', () => {
  it("calls under the app's base path, with the client's or the call's credentials", async () => {
    const client = await clientOf({ basePath: '/other' }, { auth: { bearer: 'ADA' } });
    expect(await client.getThing(one)).toMatchObject({
      status: 200,
      body: { id: 1, code: 'ADA' },
      headers: { 'x-left': 1 },
    });
    expect((await client.getThing({ ...one, auth: { bearer: 'BOB' } })).body).toEqual({ id: 1, code: 'BOB' });
  });

  it('sends invalid input, and gives the refusal', async () => {
    const { status, body } = await (await clientOf()).getThing({ path: { id: invalid('one') } });
    expect([status, body]).toMatchObject([422, { detail: [{ type: 'int_parsing', loc: ['path', 'id'] }] }]);
  });

  it('gives a thrown error that the contract declares', async () => {
    const client = await throwing(new HttpError(404, 'Gone'));
    expect(await client.getThing(one)).toMatchObject({ status: 404, body: { detail: 'Gone' } });
  });

  const headers = { 'content-type': 'application/json', 'x-left': '1' };
  it.each([
    [
      'a thrown status that is not declared',
      () => throwing(new HttpError(409, 'Taken')),
      'answered 409, but the contract declares only 200, 206, 404, 422.\n  {"detail":"Taken"}',
    ],
    [
      'a thrown error with the wrong body',
      () => throwing(new HttpError(404, { code: 1 })),
      'body.detail: Input should be a valid string',
    ],
    ['a crash', () => throwing(new Error('Boom')), 'answered 500'],
    [
      'a missing header',
      () => changing({ headers: { 'content-type': 'application/json' } }),
      'header.x-left: Field required',
    ],
    [
      'a wrong header',
      () => changing({ headers: { ...headers, 'x-left': '-1' } }),
      'header.x-left: Input should be greater than or equal to 0',
    ],
    ['a wrong media type', () => changing({ headers: { ...headers, 'content-type': 'text/html' } }), 'with text/html'],
    ['a wrong body', () => changing({ body: '{}' }), 'body.id: Field required'],
    ["a breach of the app's own format", () => changing({ body: '{"id":1,"code":"quiet"}' }), 'body.code'],
  ])('rejects for %s', async (_, make, message) => {
    await expect((await make()).getThing(one)).rejects.toThrow(message);
  });

  it('gives the error behind a 500 as the cause', async () => {
    const cause = new Error('Boom');
    await expect((await throwing(cause)).getThing(one)).rejects.toMatchObject({ status: 500, cause });
  });

  it("rejects for a handler's broken reply, even where the 500 that it becomes is declared", async () => {
    const get = { operationId: 'ping', responses: { 200: json({ type: 'integer' }), default: json({}) } };
    const handlers = { ping: () => ({ status: 200, body: 'pong' }) };
    const client = await clientOf({ spec: { ...spec, paths: { '/ping': { get } } }, handlers });
    await expect(client.ping()).rejects.toThrow(
      'The reply of ping breaks the contract: body: Input should be a valid integer',
    );
  });

  it('throws from the loop at the item of a stream that breaks the contract', async () => {
    const client = await changing({
      status: 206,
      headers: { 'content-type': 'application/jsonl' },
      body: '1\n"two"\n',
    });
    const items = (await client.getThing(one)).body as AsyncGenerator;
    expect((await items.next()).value).toBe(1);
    await expect(items.next()).rejects.toThrow('body.1: Input should be a valid integer');
  });
});
