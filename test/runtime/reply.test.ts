import { cookie, redirect } from 'keelson';
import { expect, it } from 'vitest';
import { json, returning, start } from '../one-operation.js';

const replying = (responses, reply) => start({ operation: { responses }, handler: () => reply });

it('sends each cookie as a header of its own, with a redirect', async () => {
  const { status, headers } = redirect('/next', 303);
  const reply = { status, headers: { ...headers, 'Set-Cookie': [cookie('a', '1'), cookie('b', '2')] } };
  const { listen } = await replying(
    { 303: { description: 'on', headers: { 'Set-Cookie': { schema: { type: 'string' } } } } },
    reply,
  );
  const response = await fetch(`${await listen()}/items`, { redirect: 'manual' });
  expect([response.status, response.headers.get('location')]).toEqual([303, '/next']);
  expect(response.headers.getSetCookie().map((line) => line.slice(0, 3))).toEqual(['a=1', 'b=2']);
});

it('writes declared headers by their schema', async () => {
  const headers = {
    'X-Ids': { schema: { type: 'array', items: { type: 'integer' } } },
    'X-At': { schema: { type: 'string', format: 'date-time' } },
    'Last-Modified': { schema: { type: 'string' } },
  };
  const given = {
    'X-IDS': [1, 2],
    'x-at': new Date(0),
    'last-modified': new Date(0),
    'x-none': undefined,
    'Transfer-Encoding': 'chunked',
  };
  const answer = await (
    await replying(returning(json({}), { headers }), { status: 200, headers: given, body: 1 })
  ).send();
  expect(Object.fromEntries(answer.headers)).toEqual({
    'content-length': '1',
    'content-type': 'application/json',
    'last-modified': 'Thu, 01 Jan 1970 00:00:00 GMT',
    'x-at': '1970-01-01T00:00:00.000Z',
    'x-ids': '1,2',
  });
});

it.each([
  [{ contentType: 'text/csv', body: 'é' }, 'text/csv; charset=utf-8', 'é'],
  [{ body: { a: 1 } }, 'application/json', '{"a":1}'],
  [{ contentType: 'image/png', body: Buffer.from('png') }, 'image/png', 'png'],
  [{ body: new File(['gif'], 'a.gif', { type: 'image/gif' }) }, 'image/gif', 'gif'],
])('picks the media type for %j', async (reply, type, text) => {
  const content = { 'text/csv': { schema: { type: 'string' } }, ...json({ type: 'object' }), 'image/*': {} };
  const { listen } = await replying(returning(content), { status: 200, ...reply });
  const response = await fetch(`${await listen()}/items`);
  expect([response.headers.get('content-type'), response.headers.get('content-length'), await response.text()]).toEqual(
    [type, String(Buffer.byteLength(text)), text],
  );
});

it.each([
  ['nothing', undefined],
  ['a status as text', { status: '200', body: {} }],
  ['an undeclared media type', { status: 200, contentType: 'text/html', body: {} }],
  ['a header of the wrong type', { status: 200, headers: { 'x-count': 'many' }, body: {} }],
  ['a line break in a header', { status: 200, headers: { 'x-note': 'a\r\nb: c' }, body: {} }],
  ['a body where none is declared', { status: 204, body: {} }],
])('is a 500 for %s', async (_, reply) => {
  const responses = {
    ...returning(json({}), { headers: { 'X-Count': { schema: { type: 'integer' } } } }),
    204: { description: 'none' },
  };
  const { send, logged } = await replying(responses, reply);
  expect([(await send()).status, logged[0].message]).toEqual([500, 'The reply breaks the contract']);
});

it('sends a Blob without a type as bytes, where any media type is declared', async () => {
  const { send } = await replying(returning({ '*/*': {} }), { status: 200, body: new Blob(['a']) });
  expect((await send()).headers.get('content-type')).toBe('application/octet-stream');
});
