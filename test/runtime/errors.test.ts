import { HttpError, onError, ValidationError } from 'keelson';
import { describe, expect, it } from 'vitest';
import { json, returning, start } from '../one-operation.js';

class OutOfStock extends Error {}
const throwing = (error) => () => Promise.reject(error);
const response = (content) => ({ description: 'error', content });
const stamp = async (_, next) => {
  const answer = await next();
  answer.headers['x-stamp'] = 'yes';
  return answer;
};

describe('errors', () => {
  it.each([new Error('password=hunter2'), 'hunter2', undefined, { status: 404 }])(
    'reveal nothing of %j',
    async (thrown) => {
      const { send, logged } = await start({ handler: throwing(thrown) });
      expect(await send()).toMatchObject({ status: 500, text: '{"detail":"Internal Server Error"}' });
      expect(logged).toMatchObject([{ err: thrown, method: 'GET', path: '/items' }]);
    },
  );

  it('follow RFC 9457 where the contract declares it', async () => {
    const operation = {
      responses: { ...returning(json({})), 400: response({}), default: response({ 'application/problem+json': {} }) },
    };
    const missing = await (await start({ operation, handler: throwing(new HttpError(404, 'No such item')) })).send();
    expect(missing.headers.get('content-type')).toBe('application/problem+json');
    expect(missing.body).toEqual({ type: 'about:blank', title: 'Not Found', status: 404, detail: 'No such item' });
    const faults = [{ type: 'value_error', loc: ['body'], msg: 'No' }];
    expect(await (await start({ operation, handler: throwing(new ValidationError(faults)) })).send()).toMatchObject({
      status: 400,
      body: { detail: faults },
    });
  });

  it('take any shape from one hook, and keep their headers', async () => {
    const { send } = await start({ formatError: ({ status, message }) => ({ body: { code: status, message } }) });
    const { body, headers } = await send('/items', { method: 'PUT' });
    expect([body, headers.get('allow')]).toEqual([{ code: 405, message: 'Method Not Allowed' }, 'GET, HEAD']);
  });

  it('go to a handler by class, then by status', async () => {
    const errorHandlers = [
      onError(409, ({ message }) => ({ status: 409, body: { reason: message } })),
      onError(Error, () => undefined),
      onError(OutOfStock, ({ message }) => new HttpError(409, message)),
      onError(404, () => ({ status: 404, contentType: 'text/plain', body: 'Lost?' })),
    ];
    const { send, logged } = await start({ errorHandlers, handler: throwing(new OutOfStock('None left')) });
    expect([(await send()).body, (await send('/other')).text, logged]).toEqual([{ reason: 'None left' }, 'Lost?', []]);
  });

  it("hold an error handler's reply to the contract", async () => {
    const operation = { responses: { 409: response(json({ properties: { reason: { type: 'string' } } })) } };
    const answer = async (body) =>
      (
        await start({
          operation,
          handler: throwing(new OutOfStock()),
          errorHandlers: [onError(OutOfStock, () => ({ status: 409, body }))],
        })
      ).send();
    expect((await answer({ reason: 'r', stack: 's' })).body).toEqual({ reason: 'r' });
    expect((await answer({ reason: 1 })).status).toBe(500);
  });

  it.each([
    ['a hook that throws', { formatError: () => JSON.parse('') }],
    ['a header that cannot be sent', { handler: throwing(new HttpError(400, 'x', { headers: { a: 'b\r\nc: d' } })) }],
  ])('are a plain 500 after %s', async (_, options) => {
    const { send } = await start({ handler: throwing(new HttpError(404)), ...options });
    expect((await send()).text).toBe('{"detail":"Internal Server Error"}');
  });
});

describe('middleware', () => {
  it('runs in order, and may set headers both ways', async () => {
    const adding = (mark) => async (request, next) => {
      request.headers['x-trail'] = `${request.headers['x-trail'] ?? ''}${mark}`;
      const answer = await next();
      answer.headers['x-trail'] = `${answer.headers['x-trail'] ?? request.operation.id}${mark}`;
      return answer;
    };
    const { send, seen } = await start({ middleware: [adding(1), adding(2)] });
    expect([(await send()).headers.get('x-trail'), seen[0].headers['x-trail']]).toEqual(['main21', '12']);
  });

  it.each([
    ['/missing', [], 404],
    ['/items', [throwing(new HttpError(403))], 403],
    ['/items', [() => {}], 500],
  ])('sees the error of %s', async (target, inner, status) => {
    const answer = await (await start({ middleware: [stamp, ...inner] })).send(target);
    expect([answer.status, answer.headers.get('x-stamp')]).toEqual([status, 'yes']);
  });

  it('cannot split a response', async () => {
    const { listen } = await start({ middleware: [() => ({ status: 200, headers: { a: 'b\r\nc: d' }, body: '' })] });
    const answer = await fetch(`${await listen()}/items`);
    expect([answer.status, answer.headers.get('c')]).toEqual([500, null]);
  });
});
