import { describe, expect, it } from 'vitest';
import { changesBetween, giving, ref, taking, verdict } from './versions.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const number = { type: 'number' };
const list = (items, rest = {}) => ({ type: 'array', items, ...rest });
const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const only = (properties) => object(properties, { required: Object.keys(properties) });
const closed = { additionalProperties: false };
const [cat, dog, bird] = [only({ purrs: integer }), only({ barks: integer }), only({ sings: integer })];
const condition = (then) =>
  object({ kind: string, code: string }, { if: { properties: { kind: { const: 'a' } } }, then });

// biome-ignore format: a row a line
const narrowings = [
  ['a type is dropped', { type: ['string', 'integer'] }, string, 'type-changed'],
  ['a number becomes an integer', number, integer, 'type-changed'],
  ['anything becomes a string', {}, string, 'type-changed'],
  ['null is dropped from the types', { type: ['string', 'null'] }, string, 'nullability-changed'],
  ['a null branch is dropped', { anyOf: [cat, { type: 'null' }] }, cat, 'nullability-changed'],
  ['null is dropped from an enum', { enum: ['a', null] }, { enum: ['a'] }, 'nullability-changed'],
  ['an enum loses a value', { enum: ['a', 'b'] }, { enum: ['a'] }, 'enum-changed'],
  ['an enum becomes a const', { enum: ['a', 'b'] }, { const: 'a' }, 'enum-changed'],
  ['a string becomes an enum', string, { ...string, enum: ['a'] }, 'enum-changed'],
  ['a boolean becomes true', { type: 'boolean' }, { const: true }, 'enum-changed'],
  ['a union of consts loses one', { oneOf: [{ const: 1 }, { const: 2 }] }, { oneOf: [{ const: 1 }] }, 'enum-changed'],
  ['a maximum is added', integer, { ...integer, maximum: 5 }, 'bound-changed'],
  ['a maximum falls', { ...integer, maximum: 6 }, { ...integer, maximum: 5 }, 'bound-changed'],
  ['a minimum rises', { ...integer, minimum: -1 }, { ...integer, minimum: 0 }, 'bound-changed'],
  ['a minimum becomes exclusive', { ...number, minimum: 0 }, { ...number, exclusiveMinimum: 0 }, 'bound-changed'],
  ['a step grows', { ...number, multipleOf: 0.01 }, { ...number, multipleOf: 0.07 }, 'bound-changed'],
  ['minLength is added', string, { ...string, minLength: 1 }, 'bound-changed'],
  ['maxLength falls', { ...string, maxLength: 9 }, { ...string, maxLength: 8 }, 'bound-changed'],
  ['a pattern is added', string, { ...string, pattern: '^a' }, 'pattern-changed'],
  ['a format is added', string, { ...string, format: 'uuid' }, 'format-changed'],
  ['int64 becomes int32', { ...integer, format: 'int64' }, { ...integer, format: 'int32' }, 'format-changed'],
  ['a reference becomes a URI', { ...string, format: 'uri-reference' }, { ...string, format: 'uri' }, 'format-changed'],
  ['minItems is added', list(string), list(string, { minItems: 1 }), 'bound-changed'],
  ['maxItems falls', list(string, { maxItems: 3 }), list(string, { maxItems: 2 }), 'bound-changed'],
  ['items must be unique', list(string), list(string, { uniqueItems: true }), 'bound-changed'],
  ['items narrow', list(number), list(integer), 'type-changed'],
  ["a tuple's item narrows", list(false, { prefixItems: [number] }), list(false, { prefixItems: [integer] }), 'type-changed'],
  ['a tuple closes', list(true, { prefixItems: [number] }), list(false, { prefixItems: [number] }), 'extra-members-changed'],
  ['contains is added', list(string), list(string, { contains: { const: 'a' } }), 'condition-changed'],
  ['a property becomes required', object({ a: string }), only({ a: string }), 'required-changed'],
  ['a deep property narrows', object({ a: list(object({ b: number })) }), object({ a: list(object({ b: integer })) }), 'type-changed'],
  ['a property named __proto__ narrows', object({ ['__proto__']: number }), object({ ['__proto__']: integer }), 'type-changed'],
  ['an object closes', object({ a: string }), object({ a: string }, closed), 'extra-members-changed'],
  ['an allOf closes', { allOf: [cat] }, { allOf: [cat], unevaluatedProperties: false }, 'extra-members-changed'],
  ["a map's values narrow", { additionalProperties: number }, { additionalProperties: integer }, 'type-changed'],
  ['patterned values narrow', { patternProperties: { '^x': number } }, { patternProperties: { '^x': integer } }, 'type-changed'],
  ['minProperties is added', object({ a: string }), object({ a: string }, { minProperties: 1 }), 'bound-changed'],
  ['names get a pattern', { type: 'object' }, { type: 'object', propertyNames: { pattern: '^a' } }, 'condition-changed'],
  ['a dependency is added', object({ a: string, b: string }), object({ a: string, b: string }, { dependentRequired: { a: ['b'] } }), 'required-changed'],
  ['a dependent schema is added', object({ a: string }), object({ a: string }, { dependentSchemas: { a: { maxProperties: 1 } } }), 'condition-changed'],
  ['a oneOf loses an object', { oneOf: [cat, dog, bird] }, { oneOf: [cat, dog] }, 'alternative-changed'],
  ['an anyOf loses a type', { anyOf: [string, integer, cat] }, { anyOf: [string, cat] }, 'type-changed'],
  ['a branch narrows', { oneOf: [only({ a: number }), dog] }, { oneOf: [only({ a: integer }), dog] }, 'type-changed'],
  ['allOf gains a bound', { allOf: [string] }, { allOf: [string, { maxLength: 3 }] }, 'bound-changed'],
  ['a not is added', string, { ...string, not: { const: 'a' } }, 'condition-changed'],
  ['a not widens', { ...string, not: { const: 'a' } }, { ...string, not: { enum: ['a', 'b'] } }, 'condition-changed'],
  ['a then demands more', condition({}), condition({ properties: { code: { maxLength: 2 } } }), 'condition-changed'],
];

describe.each(narrowings)('when %s', (_, wide, narrow, code) => {
  it('breaks a request and not a reply, and the other way round when undone', async () => {
    expect({
      request: await verdict(taking(wide), taking(narrow)),
      reply: await verdict(giving(wide), giving(narrow)),
      requestUndone: await verdict(taking(narrow), taking(wide)),
      replyUndone: await verdict(giving(narrow), giving(wide)),
    }).toEqual({ request: code, reply: 'safe', requestUndone: 'safe', replyUndone: code });
  });
});

const base = { a: string };
const [readOnly, writeOnly] = [
  { ...string, readOnly: true },
  { ...string, writeOnly: true },
];

// biome-ignore format: a row a line
it.each([
  ['another type', string, integer, 'type-changed', 'type-changed'],
  ['another pattern', { ...string, pattern: '^a' }, { ...string, pattern: '^a|^b' }, 'pattern-changed', 'pattern-changed'],
  ['another format', { ...string, format: 'date' }, { ...string, format: 'date-time' }, 'format-changed', 'format-changed'],
  ['text that is no longer encoded', { ...string, contentEncoding: 'base64' }, string, 'encoding-changed', 'encoding-changed'],
  ['bytes that become text', { ...string, format: 'byte' }, string, 'format-changed', 'format-changed'],
  ['a renamed enum value', { enum: ['a'] }, { enum: ['b'] }, 'enum-changed', 'enum-changed'],
  ['a new optional property', object(base), object({ ...base, b: string }), 'safe', 'safe'],
  ['a new required property', only(base), only({ ...base, b: string }), 'property-added', 'safe'],
  ['a new property in a closed object', object(base, closed), object({ ...base, b: string }, closed), 'safe', 'property-added'],
  ['a new property in a free-form object', { type: 'object' }, object(base), 'type-changed', 'safe'],
  ['a new property that extras did not allow', object(base, { additionalProperties: string }), object({ ...base, b: integer }, { additionalProperties: string }), 'type-changed', 'type-changed'],
  ['a removed property', object({ ...base, b: string }), object(base), 'property-removed', 'property-removed'],
  ['a removed property that extras allow', object({ ...base, b: string }, { additionalProperties: string }), object(base, { additionalProperties: string }), 'safe', 'property-removed'],
  ['a new required readOnly property', only(base), only({ ...base, id: readOnly }), 'none', 'safe'],
  ['a new required writeOnly property', only(base), only({ ...base, secret: writeOnly }), 'property-added', 'none'],
  ['a removed readOnly property', only({ ...base, id: readOnly }), only(base), 'none', 'property-removed'],
  ['a removed writeOnly property', only({ ...base, secret: writeOnly }), only(base), 'property-removed', 'none'],
  ['a property that becomes readOnly', only({ ...base, b: string }), only({ ...base, b: readOnly }), 'property-removed', 'none'],
  ['a property that becomes writeOnly', only({ ...base, b: string }), only({ ...base, b: writeOnly }), 'none', 'property-removed'],
  ['a required property that stops being readOnly', only({ ...base, b: readOnly }), only({ ...base, b: string }), 'property-added', 'none'],
  ['another default', object({ a: { ...integer, default: 1 } }), object({ a: { ...integer, default: 2 } }), 'default-changed', 'none'],
  ['a first default', object({ a: integer }), object({ a: { ...integer, default: 2 } }), 'safe', 'none'],
  ['a new oneOf branch that overlaps', { oneOf: [cat, dog] }, { oneOf: [cat, dog, object({ b: string })] }, 'alternatives-overlap', 'alternative-changed'],
  ['an overlapping anyOf that becomes a oneOf', { anyOf: [number, integer] }, { oneOf: [number, integer] }, 'alternatives-overlap', 'none'],
  ['an if that asks about more', condition({ required: ['code'] }), { ...condition({ required: ['code'] }), if: { properties: { kind: { const: 'a' }, other: { const: 1 } } } }, 'condition-changed', 'condition-changed'],
])('judges %s', async (_, old, current, request, reply) => {
  expect([await verdict(taking(old), taking(current)), await verdict(giving(old), giving(current))]).toEqual([request, reply]);
});

const pairs = (count) => ({
  allOf: Array.from({ length: count }, (_, index) => ({
    oneOf: [{ required: [`a${index}`] }, { required: [`b${index}`] }],
  })),
});

// biome-ignore format: a row a line
it.each([
  ['a description', string, { ...string, description: 'Text', examples: ['a'] }],
  ['a reordered enum', { enum: ['a', 'b'] }, { enum: ['b', 'a'] }],
  ['an enum written as consts', { enum: ['a', 'b'] }, { oneOf: [{ const: 'a' }, { const: 'b' }] }],
  ['a boolean written as an enum', { type: 'boolean' }, { enum: [true, false] }],
  ['null written as a branch', { type: ['string', 'null'], maxLength: 3 }, { anyOf: [{ ...string, maxLength: 3 }, { type: 'null' }] }],
  ["an integer's exclusive bound", { ...integer, exclusiveMinimum: 0 }, { ...integer, minimum: 1 }],
  ['a bound that says nothing', string, { ...string, minLength: 0 }],
  ['an object split by allOf', only({ a: string, b: integer }), { allOf: [only({ a: string }), only({ b: integer })] }],
  ['a property split by allOf', object({ a: { ...string, maxLength: 3 } }), { allOf: [object({ a: string }), object({ a: { maxLength: 3 } })] }],
  ['shared properties moved out of a union', { oneOf: [only({ a: string, b: string }), only({ a: string, c: string })] }, { ...only({ a: string }), oneOf: [only({ b: string }), only({ c: string })] }],
  ['a closed object written with allOf', object(base, closed), { allOf: [object(base)], unevaluatedProperties: false }],
  ['reordered branches that overlap', { oneOf: [object(base), object({ b: string })] }, { oneOf: [object({ b: string }), object(base)] }],
  ['a nested union', { anyOf: [cat, dog, bird] }, { anyOf: [cat, { anyOf: [dog, bird] }] }],
  ['a disjoint anyOf written as a oneOf', { anyOf: [string, integer] }, { oneOf: [string, integer] }],
  ['twelve unions in a row', pairs(12), pairs(12)],
])('sees no change in %s', async (_, old, current) => {
  expect([await verdict(taking(old), taking(current)), await verdict(giving(old), giving(current))]).toEqual(['none', 'none']);
});

it('sees one more among twelve unions', async () => {
  expect(await verdict(taking(pairs(12)), taking(pairs(13)))).toBe('condition-changed');
});

describe('named schemas', () => {
  const tree = (name, leaf) => ({ [name]: object({ value: leaf, children: list(ref(name)) }) });

  it('sees no change in a renamed or inlined schema', async () => {
    expect(await verdict(giving(ref('Cat'), { Cat: cat }), giving(ref('Feline'), { Feline: cat }))).toBe('none');
    expect(await verdict(giving(ref('Cat'), { Cat: cat }), giving(cat))).toBe('none');
  });

  it('sees no change in a recursive schema that is renamed and unrolled', async () => {
    const unrolled = giving(object({ value: string, children: list(ref('Node')) }), tree('Node', string));
    expect(await verdict(giving(ref('Tree'), tree('Tree', string)), unrolled)).toBe('none');
  });

  it('reports a change in a recursive schema once, by its shortest path', async () => {
    const changes = await changesBetween(taking(ref('T'), tree('T', number)), taking(ref('T'), tree('T', integer)));
    expect(changes).toMatchObject([
      {
        message: 'The type went from number to integer.',
        uses: [{ operation: 'POST /items', at: 'request body, application/json, value' }],
      },
    ]);
  });

  it('does not trust a branch that only held while its cycle was assumed to', async () => {
    const cycle = (leaf) => ({
      A: object({ b: { anyOf: [ref('B'), string] }, leaf }),
      B: object({ a: ref('A') }),
    });
    const root = object({ first: { anyOf: [ref('A'), {}] }, second: ref('B') });
    const changes = await changesBetween(taking(root, cycle(number)), taking(root, cycle(integer)));
    expect(changes.filter(({ breaking }) => breaking)).toMatchObject([
      { uses: [{ at: 'request body, application/json, second.a.leaf' }] },
    ]);
  });

  it('follows a chain of a thousand schemas', async () => {
    const chain = (leaf) =>
      Object.fromEntries(
        Array.from({ length: 1000 }, (_, index) => [
          `S${index}`,
          object({ next: index < 999 ? ref(`S${index + 1}`) : leaf }),
        ]),
      );
    expect(await verdict(taking(ref('S0'), chain(number)), taking(ref('S0'), chain(integer)))).toBe('type-changed');
  });
});

describe('discriminators', () => {
  const pets = (mapping, explicit = true) => {
    const discriminator = {
      propertyName: 'kind',
      ...(explicit && {
        mapping: Object.fromEntries(Object.entries(mapping).map(([tag, name]) => [tag, ref(name).$ref])),
      }),
    };
    const schemas = Object.fromEntries(Object.values(mapping).map((name) => [name, only({ kind: string })]));
    return [{ oneOf: Object.values(mapping).map(ref), discriminator }, schemas];
  };
  const both = async (old, current) => [
    await verdict(taking(...old), taking(...current)),
    await verdict(giving(...old), giving(...current)),
  ];

  it('lets requests gain a tagged branch, and not replies', async () => {
    expect(await both(pets({ cat: 'Cat' }), pets({ cat: 'Cat', dog: 'Dog' }))).toEqual(['safe', 'alternative-changed']);
  });

  it('sees a changed tag', async () => {
    expect(await both(pets({ cat: 'Cat' }), pets({ kitten: 'Cat' }))).toEqual(['enum-changed', 'enum-changed']);
  });

  it('sees no change in a renamed branch whose tag is mapped', async () => {
    expect(await both(pets({ cat: 'Cat', dog: 'Dog' }), pets({ cat: 'Feline', dog: 'Dog' }))).toEqual(['none', 'none']);
  });

  it('sees a renamed branch whose name is its tag', async () => {
    expect(await both(pets({ cat: 'Cat' }, false), pets({ cat: 'Feline' }, false))).toEqual([
      'alternative-changed',
      'alternative-changed',
    ]);
  });
});
