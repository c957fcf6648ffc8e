import { describe, expect, it } from 'vitest';
import { faultsOf, start } from '../one-operation.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });

async function refusal(body, value, options = {}) {
  const { post, seen } = await start({ route: 'POST /items', body, ...options });
  const answer = await post(JSON.stringify(value));
  expect([answer.status, seen.length]).toEqual([422, 0]);
  return answer;
}

describe('faults', () => {
  it.each([
    [{ type: 'integer' }, '3', 'int_type'],
    [{ type: 'integer' }, 1.5, 'int_from_float'],
    [{ type: 'integer' }, 1e300, 'int_parsing_size'],
    [{ type: 'integer', format: 'int32' }, 2147483648, 'less_than_equal'],
    [{ type: 'string' }, null, 'string_type'],
    [{ type: 'boolean' }, 1, 'bool_type'],
    [{ type: 'array' }, {}, 'list_type'],
    [{ type: 'object' }, [], 'dict_type'],
    [{ type: 'null' }, 0, 'none_required'],
    [{ minLength: 2 }, '😀', 'string_too_short'],
    [{ maxLength: 1 }, 'ab', 'string_too_long'],
    [{ pattern: '^a' }, 'b', 'string_pattern_mismatch'],
    [{ exclusiveMinimum: 0 }, 0, 'greater_than'],
    [{ minimum: 1 }, 0, 'greater_than_equal'],
    [{ exclusiveMaximum: 0 }, 0, 'less_than'],
    [{ multipleOf: 0.01 }, 1.005, 'multiple_of'],
    [{ enum: ['a'] }, 'b', 'enum'],
    [{ const: { a: 1 } }, { valueOf: 1 }, 'literal_error'],
    [{ minItems: 1 }, [], 'too_short'],
    [{ maxProperties: 0 }, { a: 1 }, 'too_long'],
    [
      { uniqueItems: true },
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
      'unique_items',
    ],
    [{ contains: { const: 1 } }, [2], 'value_error'],
    [{ not: { type: 'string' } }, 'a', 'value_error'],
    [{ format: 'date-time' }, '2026-02-30T10:00:00Z', 'datetime_parsing'],
    [{ format: 'uuid' }, 'urn:uuid:0b8f6c52-8a0e-4b53-9d0c-1f2f6f6e7a10', 'uuid_parsing'],
    [{ format: 'byte' }, '!!!\n\n', 'value_error'],
    [{ oneOf: [{ minimum: 1 }, { maximum: 9 }] }, 5, 'union_ambiguous'],
  ])('%j refuses %j as %s', async (schema, value, type) => {
    expect(faultsOf(await refusal(schema, value))).toEqual([`${type} body`]);
  });

  it('gives the message, the input and the limit', async () => {
    const { body } = await refusal(object({ qty: { type: 'integer', minimum: 1 } }), { qty: 0 });
    expect(body.detail).toEqual([
      {
        type: 'greater_than_equal',
        loc: ['body', 'qty'],
        msg: 'Input should be greater than or equal to 1',
        input: 0,
        ctx: { ge: 1 },
      },
    ]);
  });

  it('repeats no secret, long text or structure', async () => {
    const short = { type: 'string', maxLength: 1 };
    const schema = object({
      pin: { allOf: [short], writeOnly: true },
      card: { writeOnly: true, properties: { number: short } },
      code: { anyOf: [{ ...short, format: 'password' }, { type: 'null' }] },
      new_password: short,
      essay: short,
      list: short,
    });
    const value = {
      pin: 'aa',
      card: { number: 'bb' },
      code: 'cc',
      new_password: 'dd',
      essay: 'e'.repeat(65),
      list: ['f'],
    };
    const { body } = await refusal(schema, value);
    expect(body.detail.map((fault) => 'input' in fault)).toEqual([false, false, false, false, false, false]);
  });

  it('stops listing at the limit', async () => {
    const schema = { type: 'array', items: { type: 'string' } };
    expect((await refusal(schema, Array(5000).fill(1))).body.detail).toHaveLength(100);
    expect((await refusal(schema, [1, 2, 3], { limits: { errors: 2 } })).body.detail).toHaveLength(2);
  });

  it('does not take an inherited name for a present field', async () => {
    const schema = object({ constructor: { type: 'string' }, toString: { type: 'string' } }, ['constructor']);
    expect(faultsOf(await refusal(schema, {}))).toEqual(['missing body.constructor']);
  });

  it('follows conditions and dependencies', async () => {
    const schema = {
      if: object({ gift: { const: true } }),
      then: { required: ['note'] },
      dependentRequired: { gift: ['to'] },
    };
    expect(faultsOf(await refusal(schema, { gift: true }))).toEqual(['missing body.to', 'missing body.note']);
  });
});

describe('a failed union', () => {
  const card = object({ via: { const: 'card' }, last4: { type: 'string' } });
  const bank = object({ via: { const: 'bank' }, iban: { type: 'string' } });

  it('speaks of the branch that an unmarked tag names', async () => {
    expect(faultsOf(await refusal({ anyOf: [card, bank] }, { via: 'bank' }))).toEqual(['missing body.iban']);
    expect((await refusal({ anyOf: [card, bank] }, { via: 'cash' })).body.detail).toMatchObject([
      { type: 'union_tag_invalid', loc: ['body', 'via'], msg: "Input should be 'card' or 'bank'" },
    ]);
  });

  it('speaks of the closest branch where there is no tag', async () => {
    const branches = [
      object({ lat: { type: 'number' }, lon: { type: 'number' } }),
      object({ city: { type: 'string' }, zip: { type: 'string' } }),
    ];
    expect(faultsOf(await refusal({ oneOf: branches }, { city: 'Lund', zip: 22100 }))).toEqual([
      'string_type body.zip',
    ]);
  });

  it.each([
    [[{ type: 'integer' }, { type: 'string' }], true, 'Input should be a valid integer or a valid string'],
    [[{ type: 'integer', minimum: 1 }, { type: 'null' }], 0, 'Input should be greater than or equal to 1'],
    [[{ const: 'a' }, { enum: ['b', 'c'] }], 'd', "Input should be 'a', 'b' or 'c'"],
  ])('gives one message for %j', async (anyOf, value, msg) => {
    expect((await refusal({ anyOf }, value)).body.detail).toMatchObject([{ msg }]);
  });

  it('is explained at the greatest depth that the limit can be set to', async () => {
    const level = (name) => ({ allOf: [{ properties: { next: ref('Node') } }, { required: [name] }] });
    let value = {};
    for (let depth = 1; depth < 500; depth++) value = { next: value, b: 1 };
    const options = { schemas: { Node: { anyOf: [level('a'), level('b')] } }, limits: { depth: 500 } };
    expect((await refusal(ref('Node'), value, options)).body.detail.at(-1).loc).toHaveLength(501);
  });

  it('judges each value once, however often a union holds itself', async () => {
    let judged = 0;
    const level = (name) => ({
      type: 'object',
      allOf: [{ properties: { next: ref('Node'), text: { format: 'counted' } } }, { required: [name] }],
    });
    let value = { text: 'x' };
    for (let depth = 0; depth < 100; depth++) value = { next: value, text: 'x', b: 1 };
    const answer = await refusal(ref('Node'), value, {
      schemas: { Node: { anyOf: [level('a'), level('b')] } },
      formats: { counted: () => ++judged < 5000 },
    });
    expect(answer.body.detail.at(-1).loc).toHaveLength(102);
    expect(judged).toBeLessThan(1000);
  });
});
