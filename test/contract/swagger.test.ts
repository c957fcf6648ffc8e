import { describe, expect, it } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import { documentOf, faultsInFiles, modelOf, operationOf } from './documents.js';

describe('Swagger 2.0', () => {
  const written = `
host: example.com
basePath: /v1
securityDefinitions: {API Key: {type: apiKey, in: header, name: Key}}
security: [{API Key: []}]
responses: {Page: {description: OK, schema: {$ref: '#/definitions/Page«Pet»'}}}
paths:
  /pets:
    parameters: [{name: pet, in: body, required: true, schema: {$ref: '#/definitions/Page«Pet»'}}]
    post: {produces: [application/hal+json], responses: {200: {$ref: '#/responses/Page'}}}
definitions:
  Page«Pet»: {type: string, x-nullable: true, enum: [a, null], example: {$ref: data}}`;

  it('keeps names, nulls, examples and the body of a path', async () => {
    const { basePath, schemas, operations, securitySchemes } = await modelOf(written, '2.0');
    expect(basePath).toBe('/v1');
    expect(schemas).toEqual({
      'Page«Pet»': { type: ['string', 'null'], enum: ['a', null], examples: [{ $ref: 'data' }] },
    });
    expect(securitySchemes).toEqual({ 'API Key': { type: 'apiKey', in: 'header', name: 'key' } });
    expect(operations[0]).toMatchObject({
      security: [{ 'API Key': [] }],
      body: { required: true, content: [{ type: 'application/json', schema: { $ref: 'Page«Pet»' } }] },
      responses: { 200: { content: [{ type: 'application/hal+json' }] } },
    });
  });

  it('is published as OpenAPI 3.0 that gives the same model', async () => {
    const { model, document } = await loadContract(documentOf(written, '2.0'));
    expect(document().openapi).toBe('3.0.3');
    expect(JSON.stringify(document())).not.toMatch(/x-keelson|x-s2o/);
    expect((await loadContract(document())).model).toEqual(model);
  });

  it('turns collection formats into styles', async () => {
    const list = 'type: array, items: {type: integer}';
    const { parameters, body } = await operationOf(
      `parameters:
        - {name: a, in: query, ${list}, default: [1]}
        - {name: b, in: query, ${list}, collectionFormat: multi}
        - {name: c, in: formData, ${list}, collectionFormat: pipes}
        - {name: d, in: formData, type: string, enum: [x], required: true}`,
      {},
      '2.0',
    );
    expect(parameters).toMatchObject([
      { explode: false, schema: { items: { type: ['integer'] }, default: [1] } },
      { explode: true },
    ]);
    expect(body.content).toMatchObject([
      {
        kind: 'form',
        encoding: { c: { style: 'pipeDelimited', explode: false } },
        schema: { required: ['d'], properties: { d: { enum: ['x'] } } },
      },
    ]);
  });

  it('takes a form with a file for multipart, whatever it consumes', async () => {
    const { body } = await operationOf(
      'parameters: [{name: a, in: formData, type: file}]',
      { consumes: ['application/json'] },
      '2.0',
    );
    expect(body.content).toMatchObject([{ kind: 'multipart', schema: { properties: { a: { format: 'binary' } } } }]);
  });

  it('reports a fault at its place in the original', async () => {
    const main = `swagger: 2.0
paths:
  /a/{id}:
    get:
      parameters:
        - {name: q, in: query, type: strng}
        - {name: f, in: formData, type: integre}
      responses: {200: {description: OK}}`;
    expect(await faultsInFiles({ 'main.yaml': main })).toEqual([
      expect.stringMatching(/^main.yaml:3:3 missing-path-parameter/),
      expect.stringMatching(/^main.yaml:6:38 unknown-type/),
      expect.stringMatching(/^main.yaml:7:41 unknown-type/),
    ]);
  });
});
