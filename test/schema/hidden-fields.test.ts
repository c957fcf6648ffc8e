import { Readable } from 'node:stream';
import { HttpError } from 'keelson';
import { expect, it } from 'vitest';
import { faultsOf, start } from '../one-operation.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const secret = { ...text, writeOnly: true };
const user = object({ id: integer, pin: secret }, { required: ['id', 'pin'] });

it.each([
  ['a writeOnly field of the wrong type', { anyOf: [user, { type: 'object' }] }, { id: 1, pin: null, hash: 'h' }],
  [
    'writeOnly fields under a pattern',
    object({ id: integer }, { patternProperties: { '^p': secret } }),
    { id: 1, pin: '1' },
  ],
  ['writeOnly additional fields', object({ id: integer }, { additionalProperties: secret }), { id: 1, pin: '1' }],
  [
    'an extra field, where a closed object has an open base',
    object({ id: integer }, { additionalProperties: false, allOf: [{ additionalProperties: true }] }),
    { id: 1, hash: 'h' },
  ],
])('drops from a reply %s', async (_, returns, body) => {
  const { send } = await start({ returns, handler: () => ({ status: 200, body }) });
  expect((await send()).body).toEqual({ id: 1 });
});

it('does not demand a field that is readOnly in every branch, but does if one branch takes it', async () => {
  const branch = (name, id) => object({ id, [name]: integer }, { required: [name] });
  const taking = (id) =>
    start({
      route: 'POST /items',
      body: { required: ['id'], oneOf: [branch('a', { readOnly: true }), branch('b', id)] },
    });
  expect((await (await taking({ readOnly: true })).post('{"b":1}')).status).toBe(200);
  expect(faultsOf(await (await taking(integer)).post('{"b":1}'))).toEqual(['missing body.id']);
});

it('does not demand a readOnly field that an extension requires inside a property', async () => {
  const Base = object({ owner: object({ id: { ...integer, readOnly: true }, name: text }) });
  const body = { allOf: [{ $ref: '#/components/schemas/Base' }, object({ owner: { required: ['id', 'name'] } })] };
  const { post } = await start({ route: 'POST /items', body, schemas: { Base } });
  expect((await post('{"owner":{"name":"Ann"}}')).status).toBe(200);
  expect(faultsOf(await post('{"owner":{}}'))).toEqual(['missing body.owner.name']);
});

it('never sends the insides of a stream as JSON', async () => {
  const { send, logged } = await start({ handler: () => ({ status: 200, body: Readable.from(['a']) }) });
  expect([(await send()).status, logged[0].err.message]).toEqual([500, 'JSON cannot hold a stream.']);
});

it('writes a bigint in an error beside a Date and an absent field', async () => {
  const detail = { id: -(2n ** 60n), at: new Date(0), none: undefined };
  const { send } = await start({ handler: () => Promise.reject(new HttpError(409, detail)) });
  expect((await send()).text).toBe('{"detail":{"id":-1152921504606846976,"at":"1970-01-01T00:00:00.000Z"}}');
});
