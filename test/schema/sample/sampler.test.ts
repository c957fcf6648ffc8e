import { describe, expect, it } from 'vitest';
import { loadContract } from '../../../src/contract/load.js';
import { conform } from '../../../src/schema/sample/conform.js';
import { Random } from '../../../src/schema/sample/random.js';
import { Sampler } from '../../../src/schema/sample/sampler.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const text = { type: 'string' };
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });

async function open(schema, { others = {}, formats, root = {} } = {}) {
  const components = { schemas: { Subject: schema, ...others } };
  const { model } = await loadContract({ openapi: '3.1.0', info: { title: 'T', version: '1' }, components, ...root });
  const sampler = new Sampler(model, formats);
  const sample = (options = {}, seed = 1) =>
    sampler.sample({ $ref: 'Subject' }, { direction: 'reply', random: new Random(seed), ...options });
  const many = (options) => Array.from({ length: 12 }, (_, seed) => sample(options, seed));
  return { sampler, sample, many };
}

describe('a sample', () => {
  it('is the same for the same seed, and differs for another', async () => {
    const { sample } = await open(object({ id: { ...text, format: 'uuid' }, name: text }));
    expect(sample({}, 7)).toEqual(sample({}, 7));
    expect(sample({}, 7)).not.toEqual(sample({}, 8));
  });

  it('looks like what its fields are called', async () => {
    const { sample } = await open(
      object({
        email: text,
        firstName: text,
        created_at: text,
        avatar_url: text,
        currency: text,
        age: { type: 'integer' },
      }),
    );
    expect(sample()).toEqual({
      email: expect.stringMatching(/^[a-z]+\.[a-z]+\d+@example\.com$/),
      firstName: expect.stringMatching(/^[A-Z][a-z]+$/),
      created_at: expect.stringMatching(/^2025-\d\d-\d\dT\d\d:\d\d:\d\dZ$/),
      avatar_url: expect.stringMatching(/^https:\/\/example\.com\/.+\.png$/),
      currency: expect.stringMatching(/^[A-Z]{3}$/),
      age: expect.toSatisfy((age) => age >= 18 && age <= 80),
    });
  });

  it('takes an example that fits, and passes over one that does not', async () => {
    const { sample } = await open(
      object({
        city: { ...text, examples: ['Oslo'] },
        count: { type: 'integer', const: 3, examples: ['many'] },
        code: { ...text, maxLength: 2, examples: ['toolong'] },
      }),
    );
    expect(sample()).toEqual({ city: 'Oslo', count: 3, code: expect.stringMatching(/^.{0,2}$/) });
  });

  it('leaves readOnly fields out of requests and writeOnly ones out of replies, in examples too', async () => {
    const fields = { id: { const: 1, readOnly: true }, password: { const: 'x', writeOnly: true } };
    for (const schema of [object(fields), { ...object(fields), examples: [{ id: 1, password: 'x' }] }]) {
      const { sample } = await open(schema);
      expect(sample({ direction: 'request' })).toEqual({ password: 'x' });
      expect(sample({ direction: 'reply' })).toEqual({ id: 1 });
    }
  });

  it.each([
    ['^[a-z]+$', 40, 40],
    ['^[A-Z]{2}\\d{2}(-[a-f]{3})+$', 12, 16],
    ['^(?=.*[a-z])(?=.*[A-Z])(?=.*\\d)(?=.*[#?]).{8,}$', 8, 10],
    ['^(ab|c)-\\1$', 1, 9],
    ['^[\\u4e00-\\u9fa5]{2,4}$', 3, 3],
    ['^\\p{Script=Greek}+$', 1, 5],
    ['\\d', 30, 31],
    ['^(?!admin)\\w+\\b$', 5, 5],
  ])('matches %s within %i to %i characters', async (pattern, minLength, maxLength) => {
    const { many } = await open({ ...text, pattern, minLength, maxLength });
    for (const value of many()) {
      expect(value).toMatch(new RegExp(pattern, 'u'));
      expect(value).toMatch(new RegExp(`^.{${minLength},${maxLength}}$`, 'u'));
    }
  });

  it.each([
    ['a decimal step', { type: 'number', multipleOf: 0.1, exclusiveMinimum: 0.2, exclusiveMaximum: 0.4 }, 0.3],
    ['two steps', { allOf: [{ multipleOf: 4 }, { multipleOf: 6 }], type: 'integer', minimum: 1, maximum: 20 }, 12],
    ['a narrow gap', { type: 'number', exclusiveMinimum: 0.001, maximum: 0.002 }, 0.002],
    ['a far range', { type: 'integer', minimum: -5000, maximum: -5000 }, -5000],
    ['two enums', { allOf: [{ enum: ['a', 'b'] }, { enum: ['b', 'c'] }] }, 'b'],
    ['a not', { enum: [1, 2, 3], not: { enum: [1, 3] } }, 2],
    [
      'an enum over a wide union',
      { enum: [77], oneOf: Array.from({ length: 99 }, (_, index) => ({ const: index })) },
      77,
    ],
    ['a tuple', { type: 'array', prefixItems: [{ const: 'x' }, { const: 1 }], items: false }, ['x', 1]],
    [
      'a dependency',
      { ...object({ a: { const: 1 }, b: { const: 2 } }, ['a']), dependentRequired: { a: ['b'] } },
      { a: 1, b: 2 },
    ],
  ])('finds the one value that %s allows', async (_, schema, value) => {
    expect((await open(schema)).many()).toEqual(Array(12).fill(value));
  });

  it('fills a list with unique items, and with what it must contain', async () => {
    const all = await open({ type: 'array', items: { enum: [1, 2, 3, 4] }, minItems: 4, uniqueItems: true });
    for (const list of all.many()) expect(list.toSorted()).toEqual([1, 2, 3, 4]);
    const some = await open({ type: 'array', items: { type: 'integer' }, contains: { const: 500 }, minContains: 2 });
    for (const list of some.many()) expect(list.filter((item) => item === 500)).toHaveLength(2);
  });

  it('matches only one branch of a oneOf', async () => {
    const { many } = await open({
      ...object({ card: text, iban: text }, []),
      oneOf: [{ required: ['card'] }, { required: ['iban'] }],
    });
    expect(new Set(many({ examples: false }).map((value) => Object.keys(value).join()))).toEqual(
      new Set(['card', 'iban']),
    );
  });

  it('names its branch in the discriminator', async () => {
    const others = {
      Cat: object({ kind: text, lives: { const: 9 } }),
      Dog: object({ kind: text, bark: { const: true } }),
    };
    const mapping = { cat: ref('Cat').$ref, dog: ref('Dog').$ref };
    const { many } = await open(
      { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind', mapping } },
      { others },
    );
    const kinds = many({ examples: false }).map(({ kind, lives, bark }) => `${kind.toLowerCase()} ${lives ?? bark}`);
    expect(new Set(kinds)).toEqual(new Set(['cat 9', 'dog true']));
  });

  it('follows a condition either way', async () => {
    const { many } = await open({
      ...object({ country: { enum: ['US', 'NO'] }, zip: text }),
      if: { properties: { country: { const: 'US' } } },
      then: { properties: { zip: { const: '10001' } } },
      else: { properties: { zip: { const: '0150' } } },
    });
    expect(new Set(many().map(({ country, zip }) => country + zip))).toEqual(new Set(['US10001', 'NO0150']));
  });

  it('ends a recursion', async () => {
    const { sample } = await open(
      object({
        next: { anyOf: [ref('Subject'), { type: 'null' }] },
        children: { type: 'array', items: ref('Subject') },
      }),
    );
    const leaf = { next: null, children: [] };
    expect(sample()).toEqual({ next: null, children: [leaf, leaf] });
  });

  it('has a bigint for int64 where the project asks, and a File in a form', async () => {
    const schema = object({ id: { type: 'integer', format: 'int64' }, scan: { ...text, format: 'binary' } });
    const { sample } = await open(schema, { root: { 'x-bigint': true } });
    expect(sample({ files: true })).toEqual({ id: expect.any(BigInt), scan: expect.any(File) });
  });

  it("meets the app's own formats", async () => {
    const schema = object({ plate: { ...text, format: 'plate' }, isbn: { ...text, format: 'isbn', examples: ['42'] } });
    const { sample } = await open(schema, { formats: { plate: /^[A-Z]{2}\d{5}$/, isbn: (value) => value === '42' } });
    expect(sample({ examples: false })).toEqual({ plate: expect.stringMatching(/^[A-Z]{2}\d{5}$/), isbn: '42' });
  });

  it('keeps __proto__ as a plain field', async () => {
    const { sample } = await open(
      JSON.parse('{"type":"object","properties":{"__proto__":{"const":1}},"required":["__proto__"]}'),
    );
    expect(JSON.stringify(sample())).toBe('{"__proto__":1}');
  });

  it('leaves out an optional field that cannot be made', async () => {
    const { sample } = await open(object({ odd: { type: 'integer', minimum: 2, maximum: 1 }, ok: { const: 1 } }, []));
    expect(sample()).toEqual({ ok: 1 });
  });

  it.each([
    [object({ size: { type: 'integer', minimum: 2, maximum: 1 } }), 'size: no number lies within its bounds'],
    [object({ a: { allOf: [text, { type: 'integer' }] } }), 'a: its schemas allow no type in common'],
    [object({ self: ref('Subject') }), 'it must contain itself without end'],
    [{ ...text, minLength: 1e9 }, 'it needs at least 1000000000 characters'],
    [{ type: 'array', items: { type: 'boolean' }, minItems: 3, uniqueItems: true }, 'no more than 2 different items'],
  ])('says where and why it cannot be made: %#', async (schema, cause) => {
    expect((await open(schema)).sample).toThrow(cause);
  });
});

describe('a conformed value', () => {
  it('keeps what fits, makes up what is missing, and drops what is refused', async () => {
    const line = object({ sku: text, total: { const: 5 } });
    const { sampler } = await open({
      ...object({ id: text, lines: { type: 'array', items: line }, note: text }, ['id']),
      additionalProperties: false,
    });
    const given = { id: 7, lines: [{ sku: 'A' }], note: null, stray: 1 };
    expect(conform(sampler, [{ $ref: 'Subject' }], given, new Random())).toEqual({
      id: '7',
      lines: [{ sku: 'A', total: 5 }],
    });
  });
});
