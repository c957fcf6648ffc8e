import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checkContract } from '../../src/check/check.js';
import { severities } from '../../src/contract/codes.js';
import { documentOf, head, inMemory, withOperation, withSchemas } from '../contract/documents.js';

async function faultsOf(rest: object, version?: string) {
  return (await checkContract(documentOf(rest, version))).map(
    ({ code, pointer, message }) => `${code} ${pointer} ${message}`,
  );
}

const anyFault = "responses: {default: {description: ''}}";

describe('examples and defaults', () => {
  it('warns of each that breaks its schema, at its own place', async () => {
    expect(
      await faultsOf(withSchemas('A: {items: {type: integer, example: 1, examples: [2, x], default: 0.5}}')),
    ).toEqual([
      expect.stringMatching(/^bad-example \/components\/schemas\/A\/items\/examples\/1 .*integer/),
      expect.stringMatching(/^bad-default \/components\/schemas\/A\/items\/default /),
    ]);
  });

  it('says where in a body the fault is', async () => {
    const media = '{schema: {properties: {a: {maximum: 1}}}, examples: {big: {value: {a: 2}}}}';
    expect(
      await faultsOf(withOperation(`{requestBody: {content: {application/json: ${media}}}, ${anyFault}}`)),
    ).toEqual([expect.stringMatching(/^bad-example \S+\/examples\/big\/value This example breaks its schema at a: /)]);
  });

  it('passes one that leaves out a readOnly field, and XML shown as text', async () => {
    const schema = '{type: object, required: [id], properties: {id: {readOnly: true}}, example: {}}';
    expect(
      await faultsOf(
        withOperation(`{requestBody: {content: {application/xml: {schema: ${schema}, example: <a/>}}}, ${anyFault}}`),
      ),
    ).toEqual([]);
  });
});

describe('additionalProperties: false under allOf', () => {
  const closed = '{properties: {a: {}}, additionalProperties: false}';

  it('is a fault if it refuses what another part lists', async () => {
    expect(
      await faultsOf(
        withSchemas(`{A: ${closed}, B: {allOf: [{$ref: '#/components/schemas/A'}, {properties: {b: {}}}]}}`),
      ),
    ).toEqual([expect.stringMatching(/^closed-all-of \/components\/schemas\/A\/additionalProperties This refuses b,/)]);
  });

  it('is none if the other parts add no property', async () => {
    expect(await faultsOf(withSchemas(`A: {allOf: [${closed}, {required: [a]}]}`))).toEqual([]);
  });
});

describe('undeclared statuses', () => {
  const components = { securitySchemes: { id: { type: 'openIdConnect', openIdConnectUrl: '/a' } } };

  it.each([
    ['security: [{id: [read]}]', ['401', '403']],
    ['security: [{id: []}, {}]', []],
    ['requestBody: {content: {application/json: {}}}', ['413', '415', '422']],
    ['parameters: [{name: a, in: query, schema: {type: integer}}]', ['422']],
    ['parameters: [{name: a, in: query, schema: {type: string}}]', []],
    ["{parameters: [{name: a, in: query, required: true, schema: {}}], responses: {400: {description: ''}}}", []],
    ["{security: [{id: []}], responses: {4XX: {description: ''}}}", []],
  ])('for %s are %j', async (operation, statuses) => {
    const faults = await faultsOf({ components, ...withOperation(operation) });
    expect(faults.join().match(/\d{3}/g) ?? []).toEqual(statuses);
  });
});

describe('structure', () => {
  it.each(['3.0.3', '3.1.0', '3.2.0'])('names a missing field and misspelt keys once each in %s', async (version) => {
    const operation = withOperation(`{operationID: a, x-limit: {}, ${anyFault}}`);
    expect(
      await faultsOf({ info: { title: 'T' }, ...operation, ...withSchemas('A: {maxLenght: 1}') }, version),
    ).toEqual([
      expect.stringMatching(/^unknown-key \S+operationID .*Did you mean operationId\?/),
      expect.stringMatching(/^unknown-key \S+x-limit .*Did you mean x-limits\?/),
      expect.stringMatching(/^unknown-key \S+maxLenght .*Did you mean maxLength\?/),
      expect.stringMatching(/^invalid-openapi \/info OpenAPI demands version/),
    ]);
  });

  it('does not take a $ref in an example for a reference', async () => {
    expect(await faultsOf(withSchemas("A: {example: {$ref: '#/nowhere'}}"), '3.0.3')).toEqual([]);
  });

  it('warns of what is ignored beside a reference to a parameter', async () => {
    const components = { parameters: { A: { name: 'a', in: 'query', schema: {} } } };
    const operation = withOperation(
      `{parameters: [{$ref: '#/components/parameters/A', name: a, required: true}], ${anyFault}}`,
    );
    expect(await faultsOf({ components, ...operation })).toEqual([
      expect.stringContaining('required is ignored beside a $ref'),
    ]);
  });
});

it('lists errors and warnings together, in the order of the file', async () => {
  const main = `${head}paths:
  /a/{id}: {get: {${anyFault}}}
components:
  schemas:
    A: {type: string, default: 1}
    B: {$ref: '#/components/schemas/C'}`;
  const found = await checkContract('/api/main.yaml', inMemory({ 'main.yaml': main }));
  expect(found.map(({ position, code }) => `${position?.line} ${code}`)).toEqual([
    '4 missing-path-parameter',
    '7 bad-default',
    '8 unknown-ref',
  ]);
});

it('documents every code under its severity, and no other', () => {
  const page = readFileSync(new URL('../../docs/diagnostics.md', import.meta.url), 'utf8');
  const [errors, warnings] = page.slice(page.indexOf('## Errors')).split('## Warnings');
  const listed = (text: string, severity: string) =>
    Array.from(text.matchAll(/^\| `([a-z-]+)` \|/gm), ([, code]) => [code, severity]);
  expect(Object.fromEntries([...listed(errors, 'error'), ...listed(warnings, 'warning')])).toEqual(severities);
});
