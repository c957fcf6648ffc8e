import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { connect, documentFor } from './connect.js';

const RUNS = { seed: 20261220, numRuns: 20 };
const FIELDS = { path: 'path', query: 'query', querystring: 'query', header: 'headers', cookie: 'cookies' } as const;
type Place = keyof typeof FIELDS;

const AWKWARD = [...'ab1 ,;=&.|%+/?#[]"\'\\:@$~', '%2C', '\n', 'é', '商', '😀', 'null', '__proto__'];

/** Text from which is missing only what the style has no way to escape. */
function textFor(place: Place, style: string, isItem: boolean) {
  const isRaw = place === 'header' || style === 'cookie';
  const separator = { spaceDelimited: ' ', pipeDelimited: '|' }[style] ?? (isRaw ? ',' : undefined);
  const units = AWKWARD.filter((unit) => !(isRaw && /[^!-~]/.test(unit)))
    .filter((unit) => !(style === 'cookie' && /[;"]/.test(unit)))
    .filter((unit) => !(isItem && unit === separator));
  const text = fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  return place === 'path' ? text.filter((value) => !/^\.+$/.test(value)) : text;
}

const number = fc.double({ noNaN: true, noDefaultInfinity: true, min: -1e15, max: 1e15 }).map((value) => value + 0);
const plain = (value: object) => ({ ...value });

function shapesFor(place: Place, style: string): Record<string, [object, fc.Arbitrary<unknown>]> {
  const item = textFor(place, style, true);
  const properties = { name: { type: 'string' }, size: { type: 'number' }, on: { type: 'boolean' } };
  const listOf = (type: string, items: fc.Arbitrary<unknown>): [object, fc.Arbitrary<unknown>] => [
    { type: 'array', items: { type } },
    fc.array(items, { minLength: 1, maxLength: 4 }),
  ];
  return {
    string: [{ type: 'string' }, textFor(place, style, false)],
    integer: [{ type: 'integer' }, fc.maxSafeInteger()],
    number: [{ type: 'number' }, number],
    boolean: [{ type: 'boolean' }, fc.boolean()],
    strings: listOf('string', item),
    numbers: listOf('number', number),
    object: [
      { type: 'object', properties },
      fc.record({ name: item, size: number, on: fc.boolean() }, { requiredKeys: ['name'] }).map(plain),
    ],
  };
}

const STYLES: [Place, string[]][] = [
  ['path', ['simple', 'label', 'matrix']],
  ['query', ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject']],
  ['header', ['simple']],
  ['cookie', ['form', 'cookie']],
];

async function holds(document: Record<string, unknown>, field: string, values: fc.Arbitrary<unknown>) {
  let seen: unknown;
  const main = (request: object) => {
    const part = Reflect.get(request, field);
    seen = (field === 'body' ? part : { value: part.value }).value;
    return { status: 204 };
  };
  const client = await connect(document, { handlers: { main } });
  const property = fc.asyncProperty(values, async (value) => {
    await client.main({ [field]: { value } });
    expect(seen).toEqual(value);
  });
  await fc.assert(property, RUNS);
}

function holdsFor(place: Place, parameter: object, values: fc.Arbitrary<unknown>) {
  const parameters = [{ name: 'value', in: place, required: true, ...parameter }];
  return holds(documentFor({ parameters }, place === 'path' ? { path: '/things/{value}' } : {}), FIELDS[place], values);
}

describe("the server's decoding inverts the client's encoding", () => {
  const layouts = STYLES.flatMap(([place, styles]) =>
    styles.flatMap((style) => [true, false].map((explode) => ({ place, style, explode }))),
  );
  const cases = layouts.flatMap((layout) =>
    Object.entries(shapesFor(layout.place, layout.style)).map(([shape, [schema, values]]) => ({
      ...layout,
      shape,
      schema,
      values,
    })),
  );

  it.each(cases)('for $shape in the $place, $style, explode $explode', ({ place, style, explode, schema, values }) =>
    holdsFor(place, { style, explode, schema }, values),
  );

  it.each(cases.filter(({ place }) => place === 'query'))(
    'for $shape in a form, $style, explode $explode',
    ({ style, explode, schema, values }) => {
      const media = {
        schema: { type: 'object', properties: { value: schema } },
        encoding: { value: { style, explode } },
      };
      return holds(
        documentFor({ requestBody: { content: { 'application/x-www-form-urlencoded': media } } }),
        'body',
        values,
      );
    },
  );

  const shapes = Object.entries(shapesFor('query', 'form'));
  describe.each(['application/x-www-form-urlencoded', 'multipart/form-data'])('in %s without a style', (type) => {
    it.each(shapes)('for %s', (_, [schema, values]) => {
      const content = { [type]: { schema: { type: 'object', properties: { value: schema } } } };
      return holds(documentFor({ requestBody: { content } }), 'body', values);
    });
  });

  it.each(Object.keys(FIELDS) as Place[])('for JSON in the %s', (place) => {
    const text = textFor('query', 'form', false);
    const values = fc.record({ list: fc.array(fc.oneof(text, number, fc.constant(null))), text }).map(plain);
    return holdsFor(place, { content: { 'application/json': { schema: { type: 'object' } } } }, values);
  });

  it('for nested values in a deepObject', () => {
    const list = { type: 'array', items: { type: 'object', properties: { id: { type: 'integer' } } } };
    const schema = { type: 'object', properties: { list, inner: { properties: { text: { type: 'string' } } } } };
    const values = fc.record({
      list: fc.array(fc.record({ id: fc.integer() }), { minLength: 1, maxLength: 12 }),
      inner: fc.record({ text: textFor('query', 'form', false) }),
    });
    return holdsFor('query', { style: 'deepObject', explode: true, schema }, values);
  });

  it('for a value that may keep reserved characters', () =>
    holdsFor('query', { allowReserved: true, schema: { type: 'string' } }, textFor('query', 'form', false)));
});
