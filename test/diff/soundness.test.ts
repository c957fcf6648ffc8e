import fc from 'fast-check';
import { expect, it } from 'vitest';
import { needsOf } from '../../src/diff/schemas/needs.js';
import { Prover } from '../../src/diff/schemas/prover.js';
import { Side } from '../../src/diff/schemas/shape.js';

const scalars = [null, true, 0, 1, 1.5, 2, 4, '', 'a', 'bb'];
const values = [
  ...scalars,
  [],
  {},
  ...scalars.flatMap((it) => [[it], [it, it], [1, it], { a: it }, { b: it }, { c: it }, { a: 1, b: it }]),
];

const small = fc.integer({ min: 0, max: 2 });
const names = fc.subarray(['a', 'b'], { minLength: 1 });
const { schema } = fc.letrec((tie) => {
  const inner = tie('schema');
  const some = fc.array(inner, { minLength: 1, maxLength: 2 });
  const one = (keywords) => Object.entries(keywords).map(([key, value]) => fc.record({ [key]: value }));
  const bounds = ['minimum', 'exclusiveMaximum', 'maxLength', 'minItems', 'maxItems', 'minProperties'];
  const leaf = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.record({
        type: fc.subarray(['null', 'integer', 'number', 'string', 'array', 'object'], { minLength: 1, maxLength: 2 }),
      }),
    },
    ...one({ enum: fc.subarray(scalars, { minLength: 1 }), required: names, multipleOf: fc.constantFrom(0.5, 1, 2) }),
    ...one(Object.fromEntries(bounds.map((key) => [key, small]))),
  );
  const branch = fc.oneof(
    ...one({ allOf: some, anyOf: some, oneOf: some, not: inner, items: inner, prefixItems: some, contains: inner }),
    ...one({ properties: fc.dictionary(fc.constantFrom('a', 'b'), inner), additionalProperties: inner }),
    fc.record({ if: inner, then: inner }),
  );
  const mixed = fc.tuple(leaf, branch).map(([left, right]) => ({ ...left, ...right }));
  return { schema: fc.oneof({ maxDepth: 2 }, leaf, fc.boolean(), branch, mixed) };
});

function compare(old, current, mode) {
  const model = { schemas: {}, bigint: false };
  const [inner, outer] = [new Side('old', model).shapeOf([old]), new Side('new', model).shapeOf([current])];
  return { inner, outer, differences: [...new Prover(needsOf).explain({ inner, outer, direction: 'request', mode })] };
}

const runs = { seed: 5, numRuns: 300 };

it('never passes a change that refuses a value which was valid', () => {
  let passed = 0;
  const property = fc.property(
    schema,
    schema,
    schema,
    fc.constantFrom('allOf', 'anyOf', 'oneOf'),
    (shared, was, is, key) => {
      const [old, current] = [{ [key]: [shared, was] }, { [key]: [structuredClone(shared), is] }];
      const { inner, outer, differences } = compare(old, current, 'exact');
      if (differences.length > 0) return;
      passed++;
      const valid = values.filter((value) => inner.side.judge.accepts(old, value, 'request'));
      expect(valid.filter((value) => !outer.side.judge.accepts(current, value, 'request'))).toEqual([]);
    },
  );
  fc.assert(property, runs);
  expect(passed).toBeGreaterThan(50);
});

it('finds nothing between any schema and a copy of it', () => {
  const property = fc.property(schema, fc.constantFrom('usage', 'survey', 'exact'), (it, mode) => {
    expect(compare(it, structuredClone(it), mode).differences).toEqual([]);
  });
  fc.assert(property, runs);
});
