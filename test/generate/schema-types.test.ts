import { describe, expect, it } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { TypeCatalog } from '../../src/generate/types/catalog.js';
import type { Side } from '../../src/generate/types/view.js';

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];

const NAMED = {
  Base: { type: 'object', properties: { id: integer, name: text } },
  Maybe: { type: ['object', 'null'], properties: { id: integer } },
  Count: integer,
};

async function catalogOf(schemas: object, root = {}) {
  const { model } = await loadContract({
    openapi: '3.1.0',
    info: { title: 'T', version: '1' },
    paths: {},
    components: { schemas },
    ...root,
  });
  return { model, catalog: new TypeCatalog(model) };
}

async function typeOf(schema: object, side: Side = 'written', root = {}) {
  const { model, catalog } = await catalogOf({ ...NAMED, Subject: schema }, root);
  return catalog
    .typeOf(model.schemas.Subject ?? false, { side, files: false }, (name) => name)
    .replace(/\s+/g, ' ')
    .trim();
}

describe("a schema's type", () => {
  it.each<[string, object, string]>([
    ['an empty schema', {}, 'unknown'],
    ['an object without properties', { type: 'object' }, '{ [key: string]: unknown }'],
    ['a closed, empty object', { type: 'object', additionalProperties: false }, '{ [key: string]: never }'],
    ['a map', { type: 'object', additionalProperties: integer }, '{ [key: string]: number }'],
    [
      'a map with listed properties',
      { type: 'object', required: ['a'], properties: { a: text }, additionalProperties: integer },
      '{ a: string; [key: string]: number | string }',
    ],
    ['properties without a type', { required: ['a'], properties: { a: text } }, '{ a: string }'],
    [
      'a required name that is not listed',
      { properties: { a: false }, required: ['b'] },
      '{ a?: undefined; b: unknown }',
    ],
    ['several types', { type: ['string', 'integer', 'number', 'null'] }, 'string | number | null'],
    ['an enum that leaves null out', { type: ['string', 'null'], enum: ['a', 1] }, "'a'"],
    ['an enum of any JSON', { enum: [-1.5, true, null, [1], { a: 'b' }] }, "-1.5 | true | null | [1] | { a: 'b' }"],
    ['a null constant', { const: null }, 'null'],
    ['an array of arrays', { type: 'array', items: { type: 'array', items: text } }, 'string[][]'],
    ['an array of a union', { type: 'array', items: { type: ['string', 'null'] } }, '(string | null)[]'],
    [
      'an array of pairs',
      { type: 'array', items: { type: 'array', prefixItems: [text, integer], minItems: 2, maxItems: 2 } },
      '[string, number][]',
    ],
    [
      'an open tuple',
      { type: 'array', prefixItems: [text, integer], minItems: 1, items: text },
      '[string, number?, ...string[]]',
    ],
    ['a reference with more required', { allOf: [ref('Base')], required: ['id'] }, 'Base & { id: number }'],
    ['a reference with a type beside it', { ...ref('Base'), type: 'object' }, 'Base'],
    ['a reference that may no longer be null', { ...ref('Maybe'), type: 'object' }, 'NonNullable<Maybe>'],
    ['a union of constraints', { type: 'string', anyOf: [{ format: 'email' }, { maxLength: 0 }] }, 'string'],
    [
      'one of two properties',
      { properties: { a: text, b: integer }, anyOf: [{ required: ['a'] }, { required: ['b'] }] },
      '({ a: string } | { b: number }) & { a?: string | undefined; b?: number | undefined }',
    ],
    [
      'a property that a condition brings',
      { required: ['a'], properties: { a: text }, if: { required: ['a'] }, then: { properties: { b: integer } } },
      '{ a: string; b?: number | undefined }',
    ],
    ['a contradiction', { allOf: [text, integer] }, 'never'],
  ])('fits %s', async (_, schema, wanted) => {
    expect(await typeOf(schema)).toBe(wanted);
  });

  it('drops a property that only the schema around its reference makes readOnly', async () => {
    expect(await typeOf({ allOf: [ref('Base'), { properties: { id: { readOnly: true } } }] }, 'input')).toBe(
      "Omit<Base, 'id'>",
    );
  });

  it('is readonly at every depth of an array that a handler gives', async () => {
    expect(await typeOf({ type: 'array', items: { type: 'array', items: text } }, 'reply')).toBe(
      'readonly (readonly string[])[]',
    );
  });

  it('is bigint for int64 only where the document opts in', async () => {
    const long = { ...ref('Count'), format: 'int64' };
    expect(await typeOf(long, 'parsed')).toBe('number');
    expect(await typeOf(long, 'parsed', { 'x-bigint': true })).toBe('bigint');
    expect(await typeOf(long, 'reply', { 'x-bigint': true })).toBe('bigint | number');
    expect(await typeOf({ ...long, enum: [1, 2] }, 'parsed', { 'x-bigint': true })).toBe('1n | 2n');
  });

  it('ends for a schema that requires a property which holds itself', async () => {
    const node = { type: 'object', properties: { next: { allOf: [ref('Subject')], required: ['next'] } } };
    expect(await typeOf(node)).toContain('next?: Subject & { next: Subject & { next: unknown } }');
  });
});

describe('the named types', () => {
  const namesIn = (catalog: TypeCatalog) =>
    catalog.declarations().map((source) => /export type (\S+)/.exec(source)?.[1]);

  it('have a variant only where a view differs, through any chain of references', async () => {
    const { catalog } = await catalogOf({
      Plain: { properties: { a: text } },
      Outer: { properties: { inner: ref('Inner'), plain: ref('Plain') } },
      Inner: { properties: { outer: ref('Outer'), id: { ...integer, readOnly: true } } },
    });
    for (const side of ['parsed', 'output'] as const) catalog.typeOf({ $ref: 'Outer' }, { side, files: false }, String);
    expect(namesIn(catalog)).toEqual(['Plain', 'Outer', 'OuterParsed', 'Inner', 'InnerParsed']);
  });

  it('are identifiers that hide no global, and a good name is never given away', async () => {
    const names = ['pet-tag', 'PetTag', 'File', 'class', '2fa', '***', 'Handlers', '商品'];
    const { catalog } = await catalogOf(Object.fromEntries(names.map((name) => [name, text])));
    expect(namesIn(catalog)).toEqual([
      'PetTag2',
      'PetTag',
      'FileSchema',
      'Class',
      'Schema2fa',
      'Schema',
      'HandlersSchema',
      '商品',
    ]);
  });
});
