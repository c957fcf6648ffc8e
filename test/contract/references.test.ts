import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadContract } from '../../src/contract/load.js';
import {
  codesOf,
  documentOf,
  faultsInFiles,
  head,
  loadFiles,
  modelOf,
  ok,
  schemasOf,
  withSchemas,
} from './documents.js';

describe('split files', () => {
  const files = {
    'main.yaml': `${head}tags: {$ref: tags.yaml}
paths:
  /pets: {get: {$ref: 'my paths/lïst.yaml'}}
components: {schemas: {Animal: {$ref: models/pet.yaml}}}`,
    'tags.yaml': '- {name: pets, description: {$ref: pets.md}}',
    'pets.md': '# Pets: all of them',
    'my paths/lïst.yaml': `parameters: [{$ref: '../shared.yaml#/limit'}]
responses: {200: {description: OK, content: {application/json: {schema: {$ref: ../models/pet.yaml}}}}}`,
    'shared.yaml': 'limit: {name: limit, in: query}\nunused: {$ref: nowhere.yaml}',
    'models/pet.yaml': 'properties: {owner: {$ref: owner.yaml}}',
    'models/owner.yaml':
      "properties: {pet: {$ref: pet.yaml}, again: {$ref: '../main.yaml#/components/schemas/Animal'}}",
  };

  it('names schemas after components, or else files, across a cycle', async () => {
    expect((await loadFiles(files)).model.schemas).toEqual({
      Animal: { properties: { owner: { $ref: 'owner' } } },
      owner: { properties: { pet: { $ref: 'Animal' }, again: { $ref: 'Animal' } } },
    });
  });

  it('publishes one document that gives the same model', async () => {
    const { document, model, files: read } = await loadFiles(files);
    expect(document().tags).toEqual([{ name: 'pets', description: '# Pets: all of them' }]);
    expect(document().paths['/pets'].get.parameters).toEqual([{ $ref: '#/components/parameters/limit' }]);
    expect(JSON.stringify(document())).not.toMatch(/\.yaml|\/api/);
    expect((await loadContract(document())).model).toEqual(model);
    expect(read).toHaveLength(7);
  });

  it('keeps two schemas with one name apart', async () => {
    const { model } = await loadFiles({
      'main.yaml': `${head}components: {schemas: {Id: {anyOf: [{$ref: a/Id.yaml}, {$ref: b/Id.yaml}]}}}`,
      'a/Id.yaml': 'type: string',
      'b/Id.yaml': 'type: integer',
    });
    expect(model.schemas).toEqual({
      Id: { anyOf: [{ $ref: 'AId' }, { $ref: 'BId' }] },
      AId: { type: ['string'] },
      BId: { type: ['integer'] },
    });
  });

  it('reads 3,000 files, one at a time', async () => {
    let [open, most] = [0, 0];
    const readFile = async (path: string) => {
      most = Math.max(most, ++open);
      await Promise.resolve();
      open--;
      const index = Number(path.match(/\d+/)?.[0]);
      const next = [1, 2].map((step) => ({ $ref: `${(index * 2 + step) % 3000}.json` }));
      return Buffer.from(JSON.stringify({ prefixItems: next }));
    };
    const { model } = await loadContract(documentOf(withSchemas({ A: { $ref: '/0.json' } })), { readFile });
    expect([Object.keys(model.schemas).length, most]).toEqual([3000, 1]);
  });

  it('reports every broken reference where it is written, and nothing that follows from it', async () => {
    expect(
      await faultsInFiles({
        'main.yaml': `${head}paths:\n  /a/{id}: {$ref: a.yaml}\n  /b: {$ref: b.yaml}`,
        'a.yaml': "parameters: [{$ref: '#/x-ids/idd'}]\nx-ids: {id: {}}\nget: {responses: {200: {$ref: c.yaml}}}",
        'c.yaml': 'a: [',
      }),
    ).toEqual([
      'a.yaml:1:21 unknown-ref There is no idd in #/x-ids. Did you mean id?',
      expect.stringMatching(/^c.yaml:1:\d bad-syntax/),
      'main.yaml:5:14 unreadable-file There is no file /api/b.yaml. Check the path.',
    ]);
  });

  it('finds a component of the main file that another file takes for its own', async () => {
    const { model, warnings } = await loadFiles({
      'main.yaml': `${head}components: {schemas: {A: {$ref: a.yaml}, B: true}}`,
      'a.yaml': "items: {$ref: '#/components/schemas/B'}",
    });
    expect([model.schemas.A, warnings[0].code]).toEqual([{ items: { $ref: 'B' } }, 'loose-ref']);
  });
});

describe('pointers and names', () => {
  it.each([
    ['a property', "{properties: {x: {type: string}}, items: {$ref: '#/components/schemas/A/properties/x'}}"],
    [
      'escaped keys',
      "{$defs: {'a/b~c%d e': {type: string}}, items: {$ref: '#/components/schemas/A/$defs/a~1b~0c%25d%20e'}}",
    ],
    ['the $defs of a pasted schema', "{$defs: {x: {type: string}}, items: {$ref: '#/$defs/x'}}"],
    ['an anchor', "{$defs: {x: {$anchor: it, type: string}}, items: {$ref: '#it'}}"],
    ['a dynamic anchor', "{$defs: {x: {$dynamicAnchor: it, type: string}}, items: {$dynamicRef: '#it'}}"],
    ['an $id', "{$id: 'https://example.com/a', $defs: {x: {$id: b, type: string}}, items: {$ref: b}}"],
    ['a pointer under an $id', "{$id: 'urn:x:a', $defs: {x: {type: string}}, items: {$ref: '#/$defs/x'}}"],
  ])('follows a reference to %s', async (_, schema) => {
    const schemas = await schemasOf(`A: ${schema}`);
    expect(schemas[schemas.A.items.$ref]).toEqual({ type: ['string'] });
  });

  it.each(["{$ref: '#'}", "{$recursiveRef: '#'}"])('takes %s for the schema around it', async (items) => {
    expect(await schemasOf(`A: {items: ${items}}`)).toEqual({ A: { items: { $ref: 'A' } } });
  });

  it('keeps any name, __proto__ included', async () => {
    const { model, document } = await loadContract(
      documentOf(
        withSchemas(
          JSON.parse('{"__proto__": {"items": {"$ref": "#/components/schemas/Page«a~1b» #1"}}, "Page«a/b» #1": {}}'),
        ),
      ),
    );
    expect(JSON.stringify(model.schemas)).toBe('{"__proto__":{"items":{"$ref":"Page«a/b» #1"}},"Page«a/b» #1":{}}');
    expect((await loadContract(document())).model).toEqual(model);
  });

  it('leaves a $ref alone where it is data or the name of a property', async () => {
    const data = { $ref: 'nowhere.yaml' };
    const A = { properties: { $ref: { const: data } }, enum: [data], default: data, examples: [data] };
    expect(await schemasOf({ A })).toEqual({ A });
  });

  it('follows a reference inside a property named example', async () => {
    expect(await codesOf(withSchemas("A: {properties: {example: {$ref: '#/nowhere'}}}"))).toEqual(['unknown-ref']);
  });

  it('only warns of a broken reference in an extension, and drops it', async () => {
    const { warnings, document } = await loadContract(documentOf({ 'x-logo': { $ref: '#/nowhere' } }));
    expect([warnings[0].code, 'x-logo' in document()]).toEqual(['ignored-ref', false]);
  });

  it('lets a path refer to another, and add to it', async () => {
    const paths = {
      '/a': { get: { operationId: 'a', responses: ok } },
      '/b': { $ref: '#/paths/~1a', put: { responses: ok } },
    };
    expect((await modelOf({ paths })).operations.map(({ id }) => id)).toEqual(['a', 'getB', 'putB']);
  });
});

describe('loops', () => {
  it.each([
    ['itself', withSchemas("A: {$ref: '#/components/schemas/A'}")],
    ['an alias', withSchemas("{A: {$ref: '#/components/schemas/B'}, B: {$ref: '#/components/schemas/A'}}")],
    [
      'allOf and not',
      withSchemas("{A: {allOf: [{$ref: '#/components/schemas/B'}]}, B: {not: {$ref: '#/components/schemas/A'}}}"),
    ],
    ['a parameter', { components: { parameters: { A: { $ref: '#/components/parameters/A' } } } }],
    ['a path', { paths: { '/a': { $ref: '#/paths/~1a' } } }],
  ])('refuses a loop through %s', async (_, rest) => {
    expect(await codesOf(rest)).toEqual(['ref-loop']);
  });

  it('takes the address in $self for the document itself', async () => {
    const schemas = { A: { $ref: 'https://example.com/api#/components/schemas/B' }, B: true };
    expect((await modelOf({ $self: 'https://example.com/api', ...withSchemas(schemas) }, '3.2.0')).schemas.A).toEqual({
      $ref: 'B',
    });
  });

  it('refuses a loop across files', async () => {
    const main = `${head}components: {schemas: {A: {$ref: a.yaml}}}`;
    const faults = await faultsInFiles({ 'main.yaml': main, 'a.yaml': '$ref: b.yaml', 'b.yaml': '$ref: a.yaml' });
    expect(faults).toEqual([expect.stringContaining('b.yaml:1:7 ref-loop')]);
  });

  it('drops a union from its own branches', async () => {
    const schemas = await schemasOf("A: {anyOf: [{$ref: '#/components/schemas/A'}, {type: string}]}");
    expect(schemas.A).toEqual({ anyOf: [{ type: ['string'] }] });
  });
});

describe('a document that is an object', () => {
  it('may hold a schema that holds itself, and is not changed', async () => {
    const Node = Object.freeze({ nullable: true, type: 'object', properties: {} });
    Object.assign(Node.properties, { next: Node, all: { items: Node } });
    const { schemas } = await modelOf(withSchemas({ Node }), '3.0.3');
    expect(schemas.Node).toEqual({
      type: ['object', 'null'],
      properties: { next: { $ref: 'Node' }, all: { items: { $ref: 'Node' } } },
    });
  });

  it('may share schemas to any depth', async () => {
    let A: object = { type: 'string' };
    for (let level = 0; level < 60; level++) A = { properties: { left: A, right: A } };
    expect(Object.keys(await schemasOf({ A }))).toHaveLength(61);
  });

  it('is refused if anything else holds itself', async () => {
    const example: Record<string, unknown> = {};
    example.again = example;
    expect(await codesOf(withSchemas({ A: { example } }))).toEqual(['too-large']);
  });
});

describe('a remote reference', () => {
  async function serve(files: Record<string, string>) {
    const asked: unknown[] = [];
    const server = createServer(({ url = '' }, response) => {
      asked.push(url);
      response.writeHead(url in files ? 200 : 404).end(files[url]);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const spec = documentOf(withSchemas({ A: { $ref: `http://127.0.0.1:${server.address().port}/a.yaml` } }));
    return { asked, spec };
  }

  it('is fetched only on request', async () => {
    const { asked, spec } = await serve({ '/a.yaml': 'items: {$ref: b.yaml}', '/b.yaml': 'type: string' });
    await expect(loadContract(spec)).rejects.toThrow('remote-ref');
    expect(asked).toEqual([]);
    const { model } = await loadContract(spec, { remoteRefs: true });
    expect(model.schemas).toEqual({ A: { items: { $ref: 'b' } }, b: { type: ['string'] } });
  });

  it('names the status of a failed fetch', async () => {
    await expect(loadContract((await serve({})).spec, { remoteRefs: true })).rejects.toThrow('the server answered 404');
  });

  it('may not lead on to a local file', async () => {
    const { spec } = await serve({ '/a.yaml': `items: {$ref: '${import.meta.url}'}` });
    await expect(loadContract(spec, { remoteRefs: true })).rejects.toThrow('no file that this one may name');
  });
});
