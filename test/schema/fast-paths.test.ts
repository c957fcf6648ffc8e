import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Faults } from '../../src/schema/fault.js';
import { filter } from '../../src/schema/filter.js';
import { Intake } from '../../src/schema/intake.js';
import { Judge } from '../../src/schema/judge.js';
import { Output } from '../../src/schema/output.js';
import { stringify } from '../../src/schema/plain.js';

const NAMES = ['a', 'b', 'c', 'd"\\', 'constructor'];
const scalar = (schema, ...values) => ({ schema, value: fc.constantFrom(...values) });
const SCALARS = [
  scalar({ type: ['string'] }, '', 'plain', 'q"\n\\', '😀', '\udc00'),
  scalar({ type: ['string'], minLength: 2, maxLength: 3 }, 'ab', '😀😀😀', 'abc'),
  scalar({ type: ['string', 'null'], enum: ['x', 'y"', null] }, 'x', 'y"', null),
  scalar({ type: ['string'], format: 'date-time' }, '2026-01-31T10:00:00.000Z'),
  scalar({ type: ['string'], format: 'uuid' }, '0b8f6c52-8a0e-4b53-9d0c-1f2f6f6e7a10'),
  scalar({ type: ['integer'], minimum: 0, default: 5 }, 0, 7),
  scalar({ type: ['number'], exclusiveMaximum: 10, multipleOf: 0.01 }, 0.07, -1),
  scalar({ anyOf: [{ type: ['boolean'] }, { type: ['null'] }] }, true, null),
];
const ODD = [
  null,
  undefined,
  -1,
  1.5,
  2 ** 53,
  Number.NaN,
  '😀',
  'x',
  'long text',
  true,
  [],
  [1],
  {},
  { z: 1 },
  new Date(0),
  new Map(),
  () => {},
];

/**
 * A schema with a source of values for it. In a `clean` one, every value is valid and holds just the declared fields.
 * Otherwise any piece of a value may be wrong.
 */
function described(isClean) {
  const spoil = ({ schema, value }) => ({
    schema,
    value: isClean ? value : fc.oneof({ weight: 12, arbitrary: value }, fc.constantFrom(...ODD)),
  });
  const objectOf = (fields, extra = {}, tag = {}) => ({
    schema: {
      type: ['object'],
      properties: Object.fromEntries([
        ...Object.entries(tag).map(([name, value]) => [name, { const: value }]),
        ...fields.map(({ name, inner, marks }) => [name, { ...inner.schema, ...marks }]),
      ]),
      required: [...Object.keys(tag), ...fields.filter(({ isRequired }) => isRequired).map(({ name }) => name)],
      ...extra,
    },
    value: fc
      .record(Object.fromEntries(fields.map(({ name, inner }) => [name, inner.value])), {
        requiredKeys: fields.filter(({ isRequired }) => isRequired).map(({ name }) => name),
        noNullPrototype: true,
      })
      .map((value) => ({ ...tag, ...value })),
  });
  return fc
    .letrec((tie) => {
      const marks = isClean ? fc.constant({}) : fc.constantFrom({}, {}, {}, { readOnly: true }, { writeOnly: true });
      const fields = fc.uniqueArray(
        fc.record({ name: fc.constantFrom(...NAMES), inner: tie('any'), isRequired: fc.boolean(), marks }),
        { selector: ({ name }) => name, minLength: 1, maxLength: 3 },
      );
      const closing = fc.constantFrom({}, {}, { additionalProperties: false });
      return {
        any: fc
          .oneof(
            { maxDepth: 3, depthSize: 'small' },
            fc.constantFrom(...SCALARS),
            fc.tuple(fields, closing).map(([own, extra]) => objectOf(own, extra)),
            tie('any').map(({ schema, value }) => ({
              schema: { type: ['array'], items: schema, maxItems: 3 },
              value: fc.array(value, { maxLength: isClean ? 3 : 4 }),
            })),
            tie('any').map(({ schema, value }) => ({
              schema: { anyOf: [schema, { type: ['null'] }] },
              value: fc.option(value),
            })),
            fields.map((own) => ({
              schema: { allOf: own.map((field) => objectOf([field]).schema) },
              value: objectOf(own).value,
            })),
            fc.tuple(fields, fields, closing).map(([left, right, extra]) => {
              const branches = [objectOf(left, extra, { kind: 'left' }), objectOf(right, {}, { kind: 'right' })];
              return {
                schema: { oneOf: branches.map(({ schema }) => schema) },
                value: fc.oneof(...branches.map(({ value }) => value)),
              };
            }),
          )
          .map(spoil),
      };
    })
    .any.chain(({ schema, value }) => fc.tuple(fc.constant(schema), fc.array(value, { minLength: 6, maxLength: 6 })));
}

function withSecrets(value) {
  if (Array.isArray(value)) return value.map(withSecrets);
  if (Object.getPrototypeOf(value ?? 0) !== Object.prototype) return value;
  return { ...Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withSecrets(item)])), secret: 1 };
}

function outcome(work) {
  try {
    return JSON.parse(work());
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return 'refused';
  }
}

const judge = new Judge({ schemas: {}, bigint: false });
const settings = { seed: 20261220, numRuns: 150 };

it('writes a reply as the plain filter and Ajv do', () => {
  const output = new Output(judge);
  const counts = { written: 0, refused: 0 };
  fc.assert(
    fc.property(described(false), ([schema, values]) => {
      for (const value of values.map(withSecrets)) {
        const plain = outcome(() => stringify(output.check(schema, value, [])));
        expect(outcome(() => output.writer(schema, [])(value))).toEqual(plain);
        counts[plain === 'refused' ? 'refused' : 'written']++;
      }
    }),
    settings,
  );
  expect(Math.min(counts.written, counts.refused)).toBeGreaterThan(100);
});

it('admits a request as the plain filter does, and has a fault for each that Ajv refuses', () => {
  const intake = new Intake(judge);
  fc.assert(
    fc.property(described(false), ([schema, values]) => {
      for (const value of JSON.parse(JSON.stringify([...values, ...values.map(withSecrets)]))) {
        const faults = new Faults(100);
        const kept = intake.admitter(schema, { fromText: false })(value, faults, []);
        expect(faults.list.length === 0).toBe(judge.accepts(schema, value, 'request'));
        if (faults.list.length === 0)
          expect(JSON.parse(stringify(kept))).toEqual(JSON.parse(stringify(filter(judge, schema, value, 'request'))));
      }
    }),
    settings,
  );
});

it('never loses a declared field or leaks an undeclared one', () => {
  const [output, intake] = [new Output(judge), new Intake(judge)];
  fc.assert(
    fc.property(described(true), ([schema, values]) => {
      const open = JSON.parse(
        JSON.stringify(schema, (key, value) =>
          key === 'additionalProperties' || key === 'default' ? undefined : value,
        ),
      );
      for (const value of values) {
        expect(JSON.parse(output.writer(schema, [])(withSecrets(value)))).toEqual(value);
        expect(intake.admitter(open, { fromText: false })(withSecrets(value), new Faults(1), [])).toEqual(value);
      }
    }),
    settings,
  );
});
