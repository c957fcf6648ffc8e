import { describe, expect, it } from 'vitest';
import { faultsOf, start } from '../one-operation.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const text = { type: 'string' };

async function seenBody(body, value, options = {}) {
  const { post, seen } = await start({ route: 'POST /items', body, ...options });
  expect((await post(JSON.stringify(value))).text).toBe('{}');
  return seen[0].body;
}

describe('a request body', () => {
  it.each([
    ['what only required names', { properties: { a: text }, required: ['b'] }, { b: 1, c: 2 }, { b: 1 }],
    [
      'what a pattern names',
      { properties: { a: text }, patternProperties: { '^x-': text } },
      { 'x-a': 'x', y: 1 },
      { 'x-a': 'x' },
    ],
    [
      'the fields of a condition',
      {
        properties: { a: text },
        if: { properties: { k: { const: 1 } } },
        then: { properties: { t: text } },
        else: { properties: { e: text } },
      },
      { k: 1, t: 't', e: 'e' },
      { k: 1, t: 't' },
    ],
    [
      'the fields of every matching branch',
      { anyOf: [{ properties: { a: text } }, { properties: { b: text } }, { properties: { c: text } }] },
      { a: 'a', b: 'b', c: 3, d: 4 },
      { a: 'a', b: 'b' },
    ],
    [
      'what two parts say of one field',
      {
        allOf: [{ properties: { o: { properties: { a: text } } } }, { properties: { o: { properties: { b: text } } } }],
      },
      { o: { a: 'a', b: 'b', c: 'c' } },
      { o: { a: 'a', b: 'b' } },
    ],
    [
      'the listed fields of a map',
      { additionalProperties: { properties: { a: text } } },
      { k: { a: 'a', z: 1 } },
      { k: { a: 'a' } },
    ],
    ['an object with no listed field whole', { type: 'object', properties: {} }, { a: 1 }, { a: 1 }],
    [
      'no readOnly field, even when open',
      { properties: { id: { readOnly: true } }, additionalProperties: true },
      { id: 1, a: 2 },
      { a: 2 },
    ],
  ])('keeps %s', async (_, schema, value, kept) => {
    expect(await seenBody(schema, value)).toEqual(kept);
  });

  it('does not demand a field that another part makes readOnly', async () => {
    const schemas = {
      Id: { type: 'integer', readOnly: true },
      Base: { properties: { id: ref('Id'), a: text } },
      Full: { required: ['id', 'a'] },
    };
    expect(await seenBody({ allOf: [ref('Base'), ref('Full')] }, { a: 'a' }, { schemas })).toEqual({ a: 'a' });
  });

  it('gives each request its own copy of a default, completed in its turn', async () => {
    const options = { default: {}, properties: { tags: { type: 'array', default: [] } } };
    const { post, seen } = await start({ route: 'POST /items', body: { properties: { options } } });
    await post('{}');
    seen[0].body.options.tags.push('changed');
    await post('{}');
    expect(seen[1].body).toEqual({ options: { tags: [] } });
  });

  it('fills in neither a default that breaks its schema nor one without end', async () => {
    const schemas = {
      Node: { type: 'object', properties: { name: { ...text, default: null }, next: { ...ref('Node'), default: {} } } },
    };
    expect(await seenBody(ref('Node'), {}, { schemas })).toEqual({ next: {} });
  });

  it('takes __proto__ and constructor for plain data', async () => {
    const { post, seen } = await start({ route: 'POST /items', body: { additionalProperties: { type: 'object' } } });
    await post('{"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}}}');
    expect(Object.keys(seen[0].body)).toEqual(['__proto__', 'constructor']);
    expect([seen[0].body.admin, {}.admin]).toEqual([undefined, undefined]);
  });

  it.each([
    [0.07, 0.01],
    [1e21, 0.01],
    [4.35, 0.05],
    [3e-7, 1e-7],
    [-19.99, 0.01],
    [90071992547409.9, 0.1],
  ])('takes %d for a multiple of %d', async (value, multipleOf) => {
    expect(await seenBody({ multipleOf }, value)).toBe(value);
  });

  it('keeps text from the document as text in compiled code', async () => {
    const name = '"]);globalThis.broken=1;//\u2028`$' + "{x}'\\";
    const schema = { type: 'object', required: [name], properties: { [name]: { enum: [name] }, b: { default: name } } };
    const { post } = await start({
      route: 'POST /items',
      body: schema,
      returns: schema,
      handler: ({ body }) => ({ status: 200, body }),
    });
    expect((await post(JSON.stringify({ [name]: name }))).body).toEqual({ [name]: name, b: name });
    expect(globalThis.broken).toBeUndefined();
  });
});

describe('custom rules', () => {
  const setting = {
    route: 'POST /items',
    body: {
      type: 'object',
      properties: {
        name: { ...text, minLength: 2 },
        codes: { type: 'array', items: ref('Code') },
        period: ref('Period'),
      },
    },
    schemas: {
      Code: text,
      Period: {
        type: 'object',
        required: ['from', 'to'],
        properties: { from: { type: 'integer' }, to: { type: 'integer' } },
      },
    },
    validators: {
      Code: (code, refuse) => (code.includes(' ') ? refuse('No spaces') : code.toUpperCase()),
      Period: ({ from, to }, refuse) => (to < from ? refuse('Too early', 'to') : undefined),
    },
  };

  it('normalise a value wherever its schema is used', async () => {
    const { send, seen } = await start({
      ...setting,
      operation: { parameters: [{ name: 'code', in: 'query', schema: ref('Code') }] },
    });
    await send('/items?code=q', { body: '{"codes":["a","b"]}', headers: { 'content-type': 'application/json' } });
    expect([seen[0].query, seen[0].body]).toEqual([{ code: 'Q' }, { codes: ['A', 'B'] }]);
  });

  it('add their faults to those of the schema, and see only values that pass theirs', async () => {
    const { post } = await start(setting);
    expect(faultsOf(await post('{"name":"x","codes":[7,"a b"],"period":{"from":2,"to":1}}'))).toEqual([
      'string_too_short body.name',
      'string_type body.codes.0',
      'value_error body.codes.1',
      'value_error body.period.to',
    ]);
  });

  it('fail closed when a validator is async', async () => {
    const { post, logged } = await start({ ...setting, validators: { Code: async (_, refuse) => refuse('Late') } });
    expect((await post('{"codes":["a"]}')).status).toBe(500);
    expect(logged[0].err.message).toContain('The validator for Code returned a promise');
  });

  it('include formats, which keep no state between requests', async () => {
    const { post } = await start({ route: 'POST /items', body: { format: 'sku' }, formats: { sku: /^[A-Z]+$/g } });
    expect([(await post('"AB"')).status, (await post('"AB"')).status, (await post('"ab"')).status]).toEqual([
      200, 200, 422,
    ]);
  });
});
