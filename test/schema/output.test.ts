import { describe, expect, it } from 'vitest';
import { start } from '../one-operation.js';

const text = { type: 'string' };
const closed = (properties) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const day = new Date('2026-05-01T10:00:00Z');

const reply = async (returns, body) => (await start({ returns, handler: () => ({ status: 200, body }) })).send();

class Account {
  hash = 'secret';
  get name() {
    return 'ann';
  }
}

describe('a reply', () => {
  it.each([
    ['an extra field of a closed object', closed({ a: text }), { a: 'a', b: 1 }, { a: 'a' }],
    [
      'extras in a union of closed objects',
      { oneOf: [closed({ a: text }), closed({ a: text, b: text })] },
      { a: 'a', b: 'b', c: 1 },
      { a: 'a', b: 'b' },
    ],
    [
      'extras under unevaluatedProperties',
      { allOf: [{ properties: { a: text } }], unevaluatedProperties: false },
      { a: 'a', b: 1 },
      { a: 'a' },
    ],
    ['a Date as a date', { properties: { d: { ...text, format: 'date' } } }, { d: day }, { d: '2026-05-01' }],
    [
      'a Date in a branch',
      { anyOf: [closed({ a: text }), closed({ d: { ...text, format: 'date' } })] },
      { d: day },
      { d: '2026-05-01' },
    ],
    ['a Date in a free-form object', { type: 'object' }, { d: [day] }, { d: ['2026-05-01T10:00:00.000Z'] }],
    ['a getter of a class', closed({ name: text }), new Account(), { name: 'ann' }],
    ['toJSON', closed({ price: text }), { price: { toJSON: () => '1.50' } }, { price: '1.50' }],
    ['undefined for an absent field', { properties: { a: text, b: text } }, { a: undefined, b: 'b' }, { b: 'b' }],
    ['half a surrogate pair', closed({ a: text }), { a: '\ud800' }, { a: '\ud800' }],
  ])('may hold %s', async (_, schema, body, sent) => {
    expect((await reply(schema, body)).body).toEqual(sent);
  });

  it('never walks into a field that it drops', async () => {
    const row = { a: 'a' };
    row.owner = row;
    expect((await reply({ anyOf: [closed({ a: text }), closed({ b: text })] }, row)).body).toEqual({ a: 'a' });
  });

  it.each([
    ['NaN', {}, { a: Number.NaN }],
    ['an invalid Date', { ...text, format: 'date-time' }, new Date('soon')],
    ['a promise that was not awaited', { properties: { a: { properties: { b: text } } } }, { a: Promise.resolve({}) }],
    ['a Map', { type: 'object' }, new Map([['a', 1]])],
    ['a hole in a list', { type: 'array' }, [undefined]],
    ['a number for a string', closed({ a: text }), { a: 1 }],
    ['an inexact integer', { type: 'integer' }, 2 ** 53],
    [
      'a faulty field that only a branch names',
      { properties: { x: text }, anyOf: [{ properties: { a: text } }] },
      { a: 1 },
    ],
    ['nothing', {}, undefined],
  ])('is a 500 for %s', async (_, schema, body) => {
    expect(await reply(schema, body)).toMatchObject({ status: 500, body: { detail: 'Internal Server Error' } });
  });

  it('is logged with the place of its fault, and without its value', async () => {
    const { send, logged } = await start({
      returns: { items: closed({ pin: { type: 'integer' } }) },
      handler: () => ({ status: 200, body: [{ pin: 'hunter2' }] }),
    });
    await send();
    expect(logged).toMatchObject([
      {
        message: 'The reply breaks the contract',
        operationId: 'main',
        err: { message: 'body.0.pin: Input should be a valid integer' },
      },
    ]);
  });

  it('leaves the value of the handler as it was', async () => {
    const body = Object.freeze({ a: 'a', b: 1 });
    expect((await reply({ anyOf: [closed({ a: text }), text] }, body)).text).toBe('{"a":"a"}');
  });
});
