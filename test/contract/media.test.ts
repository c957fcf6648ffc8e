import { describe, expect, it } from 'vitest';
import { modelOf, operationOf, withOperation, withSchemas } from './documents.js';

async function mediaOf(type: string, media: string, schemas = '{}') {
  return (await operationOf(`requestBody: {content: {'${type}': ${media}}}`, withSchemas(schemas))).body.content[0];
}

const file = { type: ['string'], format: 'binary' };

describe('a media type', () => {
  it.each([
    ['Application/JSON; charset=utf-8', '{}', 'json'],
    ['application/problem+json', '{}', 'json'],
    ['application/json', '{type: string, format: binary}', 'binary'],
    ['*/*', '{properties: {a: {}}}', 'json'],
    ['*/*', '{type: string}', 'text'],
    ['*/*', '{}', 'binary'],
    ['text/csv', '{}', 'text'],
    ['text/csv', '{type: array}', 'custom'],
    ['application/xml', '{type: object}', 'custom'],
    ['application/xml', '{type: string}', 'text'],
    ['image/*', '{type: string}', 'binary'],
    ['application/octet-stream', '{type: object}', 'binary'],
    ['application/x-www-form-urlencoded', '{}', 'form'],
    ['multipart/form-data', '{type: object}', 'multipart'],
    ['application/x-ndjson', '{}', 'lines'],
    ['text/event-stream', '{type: string}', 'binary'],
  ])('%s with the schema %s is %s', async (type, schema, kind) => {
    expect((await mediaOf(type, `{schema: ${schema}}`)).kind).toBe(kind);
  });

  it('reads encodings and examples', async () => {
    const written =
      "{encoding: {a: {contentType: 'Image/PNG; q=1, image/*'}, b: {explode: false}}, examples: {one: {value: 1}, far: {externalValue: x}}}";
    const { encoding, examples } = await mediaOf('multipart/form-data', written);
    expect(encoding).toEqual({ a: { contentTypes: ['image/png', 'image/*'] }, b: { style: 'form', explode: false } });
    expect(examples).toEqual([{ name: 'one', value: 1 }]);
  });
});

describe('a multipart property', () => {
  it.each([
    ['{}', file],
    ['{type: string, contentMediaType: image/png}', { ...file, contentMediaType: 'image/png' }],
    ['{type: array, items: {}}', { type: ['array'], items: file }],
    [
      "{anyOf: [{contentMediaType: a/b}, {type: 'null'}]}",
      { anyOf: [{ ...file, contentMediaType: 'a/b' }, { type: ['null'] }] },
    ],
    ['{type: string}', { type: ['string'] }],
    [
      '{type: string, contentMediaType: a/b, contentEncoding: base64}',
      { type: ['string'], contentMediaType: 'a/b', contentEncoding: 'base64' },
    ],
  ])('is marked as a file only if it is one: %s', async (property, wanted) => {
    expect(
      (await mediaOf('multipart/form-data', `{schema: {properties: {a: ${property}}}}`)).schema.properties.a,
    ).toEqual(wanted);
  });

  it('is no file where it only adds a description to another part', async () => {
    const written = '{schema: {allOf: [{properties: {a: {type: integer}}}, {properties: {a: {description: A}}}]}}';
    expect((await mediaOf('multipart/form-data', written)).schema.allOf[1]).toEqual({
      properties: { a: { description: 'A' } },
    });
  });

  const schema = "{schema: {$ref: '#/components/schemas/Form'}}";
  const form = withSchemas('Form: {properties: {a: {}}}');

  it('is marked in a named schema that has no other use', async () => {
    const model = await modelOf({
      ...withOperation(`requestBody: {content: {multipart/form-data: ${schema}}}`),
      ...form,
    });
    expect([model.operations[0].body.content[0].schema, model.schemas.Form]).toEqual([
      { $ref: 'Form' },
      { properties: { a: file } },
    ]);
  });

  it('stays any value where the same schema is JSON', async () => {
    const model = await modelOf({
      ...withOperation(`requestBody: {content: {multipart/form-data: ${schema}, application/json: ${schema}}}`),
      ...form,
    });
    expect([model.operations[0].body.content[0].schema, model.schemas.Form]).toEqual([
      { properties: { a: file } },
      { properties: { a: {} } },
    ]);
  });
});

describe('a stream', () => {
  const json = '{type: string, contentMediaType: application/json, contentSchema: {type: integer}}';
  const integer = { type: ['integer'] };

  it.each([
    '{itemSchema: {type: integer}}',
    '{x-itemSchema: {type: integer}}',
    '{schema: {type: array, items: {type: integer}}}',
  ])('takes its item from %s', async (media) => {
    expect(await mediaOf('application/jsonl', media)).toMatchObject({ kind: 'lines', itemSchema: integer });
  });

  it.each([
    ['{properties: {price: {}}}', { envelope: false, json: true }],
    ['{type: string}', { envelope: false, json: false }],
    ['{properties: {id: {}, data: {type: object}}}', { envelope: true, json: true }],
    ['{properties: {event: {}, data: {type: string}}}', { envelope: true, json: false }],
    ['{properties: {data: {}, total: {}}}', { envelope: false, json: true }],
  ])('tells an event from its data in %s', async (item, events) => {
    expect((await mediaOf('text/event-stream', `{itemSchema: ${item}}`)).events).toEqual(events);
  });

  it('describes JSON data by its value', async () => {
    const media = await mediaOf(
      'text/event-stream',
      "{itemSchema: {$ref: '#/components/schemas/E'}}",
      `E: {properties: {data: ${json}}}`,
    );
    expect([media.itemSchema, media.events]).toEqual([
      { properties: { data: integer } },
      { envelope: true, json: true },
    ]);
  });

  it('keeps text for the branches whose data is not JSON', async () => {
    const item = `{properties: {data: {type: string}}, oneOf: [{required: [id]}, {properties: {data: ${json}}}]}`;
    const { itemSchema, events } = await mediaOf('text/event-stream', `{itemSchema: ${item}}`);
    expect(events).toEqual({ envelope: true, json: false });
    expect(itemSchema).toEqual({
      properties: { data: true },
      oneOf: [
        { allOf: [{ required: ['id'] }, { properties: { data: { type: ['string'] } } }] },
        { properties: { data: integer } },
      ],
    });
  });
});
