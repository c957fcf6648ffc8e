/** The document that every server is given: five measured operations, and as many more as are asked for. */

type Json = Record<string, unknown>;

const text = { type: 'string' };
const integer = { type: 'integer' };
const ref = (name: string): Json => ({ $ref: `#/components/schemas/${name}` });
const list = (items: Json): Json => ({ type: 'array', items });
const json = (schema: Json): Json => ({ content: { 'application/json': { schema } } });
const taking = (schema: Json): Json => ({ requestBody: { required: true, ...json(schema) } });
const giving = (schema: Json, status = 200): Json => ({
  responses: { [status]: { description: 'OK', ...json(schema) } },
});

function object(required: Json, optional: Json = {}): Json {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

/** The tags are the schemas' names, so that no peer needs a mapping. */
const tagged = (kind: string, fields: Json): Json => object({ kind: { ...text, enum: [kind] }, ...fields });
const union = (...names: string[]): Json => ({ oneOf: names.map(ref), discriminator: { propertyName: 'kind' } });

const ID = { name: 'id', in: 'path', required: true, schema: { ...integer, minimum: 1 } };
const LIMIT = { name: 'limit', in: 'query', schema: { ...integer, minimum: 1, maximum: 100, default: 20 } };
const ITEM = {
  name: { ...text, minLength: 1, maxLength: 100 },
  price: { type: 'number', minimum: 0.01 },
  category: { ...text, enum: ['books', 'home', 'sports'] },
};

const MEASURED_SCHEMAS = {
  NewItem: object(ITEM, { in_stock: { type: 'boolean', default: true }, tags: list(text) }),
  Item: object({ id: integer, ...ITEM, in_stock: { type: 'boolean' } }, { tags: list(text) }),
  goods: tagged('goods', { sku: text, quantity: { ...integer, minimum: 1 } }),
  work: tagged('work', { task: text, hours: { type: 'number', minimum: 0 } }),
  card: tagged('card', { last4: text }),
  bank: tagged('bank', { iban: text }),
  Order: object({
    id: integer,
    customer: object({ name: text, city: text }),
    payment: union('card', 'bank'),
    lines: list(union('goods', 'work')),
  }),
};

const MEASURED_PATHS = {
  '/items/{id}': {
    get: {
      operationId: 'getItem',
      parameters: [ID, { name: 'q', in: 'query', required: true, schema: { ...text, maxLength: 50 } }, LIMIT],
      ...giving(object({ id: integer, q: text, limit: integer })),
    },
  },
  '/items': {
    get: { operationId: 'listItems', ...giving(list(ref('Item'))) },
    post: { operationId: 'createItem', ...taking(ref('NewItem')), ...giving(ref('Item'), 201) },
  },
  '/batches': {
    post: {
      operationId: 'importBatch',
      ...taking(object({ orders: list(ref('Order')) })),
      ...giving(object({ orders: integer })),
    },
  },
  '/profile': {
    get: {
      operationId: 'getProfile',
      security: [{ bearer: [] }],
      ...giving(object({ name: text, region: text, plan: text })),
    },
  },
};

/** Each further pair of operations has a schema of its own. The measured paths come last. */
export function benchDocument(operations: number): Json {
  const paths: Json = {};
  const schemas: Json = {};
  for (let index = 0; index < (operations - 5) / 2; index++) {
    const name = `Thing${index}`;
    schemas[name] = object({ id: integer, ...ITEM }, { [`note${index}`]: text, tags: list(text) });
    paths[`/things${index}/{id}`] = {
      get: { operationId: `get${name}`, parameters: [ID, LIMIT], ...giving(ref(name)) },
    };
    paths[`/things${index}`] = {
      post: { operationId: `create${name}`, ...taking(ref(name)), ...giving(ref(name), 201) },
    };
  }
  return {
    openapi: '3.0.3',
    info: { title: 'Benchmark', version: '1' },
    paths: { ...paths, ...MEASURED_PATHS },
    components: {
      schemas: { ...schemas, ...MEASURED_SCHEMAS },
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}
