import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readContract } from '../../src/contract/load.js';
import { Judge } from '../../src/schema/judge.js';
import { documentOf } from './documents.js';

const pet = "{$ref: '#/components/schemas/Pet'}";
const modern = `
servers: [{url: '/{v}', variables: {v: {default: a}}}]
security: [{oauth: [read]}]
paths:
  /a/{id}:
    parameters: [{name: id, in: path, schema: {type: integer}, examples: {a: {value: 1}}}, {$ref: '#/components/parameters/P'}]
    get:
      x-limits: {depth: 2}
      x-websocket: {send: ${pet}}
      tags: [a]
      callbacks: {a: {b: {post: {}}}}
      requestBody: {content: {multipart/form-data: {schema: ${pet}, encoding: {a: {style: form}}}}}
      responses:
        200: {headers: {a: {schema: {}}}, links: {a: {operationId: a}}, content: {text/event-stream: {itemSchema: {properties: {data: {contentSchema: ${pet}}}}}}}
components:
  parameters: {P: {name: p, in: query, content: {application/json: {schema: ${pet}}}}}
  securitySchemes: {oauth: {type: oauth2, flows: {implicit: {scopes: {read: a}}}}}
  schemas:
    Pet: {required: [kind], properties: {kind: {enum: [a], pattern: a}}, discriminator: {propertyName: kind, mapping: {a: Cat}}}
    Cat: {allOf: [${pet}, {items: ${pet}, minimum: 1}], nullable: true}
    Any: {oneOf: [${pet}, {$ref: '#/components/schemas/Cat'}], discriminator: {propertyName: kind}}`;
const old = `
host: a
schemes: [http]
securityDefinitions: {oauth: {type: oauth2, flow: implicit, authorizationUrl: a, scopes: {}}}
paths:
  /a:
    parameters: [{name: a, in: formData, type: array, items: {type: string}}]
    get:
      produces: [a/b]
      parameters: [{name: b, in: query, type: string, enum: [a]}]
      responses: {200: {schema: {$ref: '#/definitions/A'}, headers: {a: {type: string}}, examples: {a/b: {}}}}
definitions: {A: {discriminator: a, properties: {a: {type: file}}}}`;

function slotsOf(node): [object, string][] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.keys(node).flatMap((key) => [[node, key], ...slotsOf(node[key])]);
}

const refs = [
  '#',
  '#/paths',
  '#/components/schemas/Pet',
  '#/components/schemas/Cat',
  '#/components/schemas/Any',
  '//[',
  '%',
];
const junk = fc.constantFrom(
  null,
  true,
  -1,
  '',
  '__proto__',
  [],
  [null],
  [[]],
  {},
  { toString: 1 },
  [{ toString: 1 }],
  ...refs.map(($ref) => ({ $ref })),
);

it.each([
  ['3.1.0', modern],
  ['2.0', old],
])(
  'never crashes on a damaged %s document, and gives a model that is JSON and can be judged',
  async (version, text) => {
    const whole = documentOf(text, version);
    const damage = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(damage, async (changes) => {
      const document = structuredClone(whole);
      for (const [index, value] of changes) {
        const slots = slotsOf(document);
        const [holder, key] = slots[index % slots.length];
        holder[key] = structuredClone(value);
      }
      const { result, findings } = await readContract(document);
      if (!result) return void expect(findings.hasErrors).toBe(true);
      expect(JSON.parse(JSON.stringify(result.model))).toStrictEqual(result.model);
      const judge = new Judge(result.model);
      for (const schema of Object.values(result.model.schemas)) judge.accepts(schema, { kind: 'a' }, 'request');
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  },
);
