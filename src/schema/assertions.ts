/** The keywords that judge a value by itself, without a subschema, in the form that Ajv is given. */
import type { SchemaObject } from '../contract/model.js';
import { canonical, isUnique, multipleTest } from './compare.js';
import type { AjvSchema, Engine, Test } from './engine.js';
import { INTEGER_FORMATS } from './formats.js';

const AJV_OWN = [
  'type',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'minLength',
  'maxLength',
  'pattern',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
] as const;

export const ASSERTIONS = [...AJV_OWN, 'const', 'enum', 'format', 'multipleOf', 'uniqueItems'] as const;
export type Assertion = (typeof ASSERTIONS)[number];

export interface Dialect {
  engine: Engine;
  formats: ReadonlyMap<string, (text: string) => boolean>;
  bigint: boolean;
}

const isNumeric = (value: unknown): value is number | bigint => typeof value === 'number' || typeof value === 'bigint';

function amongTest(values: unknown[]): Test {
  const allowed = new Set(values.map(canonical));
  const holdsStructures = values.some((value) => typeof value === 'object' && value !== null);
  return (value) => (holdsStructures || typeof value !== 'object' || value === null) && allowed.has(canonical(value));
}

/** Ajv compares structures with a function that a key named `valueOf` makes throw, and long lists item by item. */
function among(values: unknown[], { engine }: Dialect): AjvSchema {
  if (values.some((value) => typeof value === 'object' && value !== null)) return engine.passes(amongTest(values));
  if (values.length > 0 && values.length < 10) return { enum: values };
  const allowed = new Set(values);
  return engine.passes((value) => allowed.has(value));
}

function ownTests(schema: SchemaObject, { formats }: Dialect): Test[] {
  const tests: Test[] = [];
  const hasFormat = formats.get(schema.format ?? '');
  if (hasFormat) tests.push((value) => typeof value !== 'string' || hasFormat(value));
  const range = INTEGER_FORMATS.get(schema.format ?? '');
  if (range) {
    const [least, most] = [Number(range[0]), Number(range[1])];
    tests.push((value) =>
      typeof value === 'number'
        ? value >= least && value <= most
        : typeof value !== 'bigint' || (value >= range[0] && value <= range[1]),
    );
  }
  if (schema.multipleOf !== undefined) {
    const isMultiple = multipleTest(schema.multipleOf);
    tests.push((value) => !isNumeric(value) || isMultiple(value));
  }
  if (schema.uniqueItems) tests.push((value) => !Array.isArray(value) || isUnique(value));
  return tests;
}

/** Whether a number that is too large to be exact would be taken for an integer. */
function demandsInteger({ type }: SchemaObject): boolean {
  return type?.includes('integer') === true && !type.includes('number');
}

function bigintTest(schema: SchemaObject, dialect: Dialect): (value: bigint) => boolean {
  const { type, minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity } = schema;
  const { exclusiveMaximum = Infinity } = schema;
  const tests = [...ownTests(schema, dialect), ...listsOf(schema).map(amongTest)];
  const hasType = (value: bigint): boolean => {
    if (!type) return true;
    if (!type.includes('integer') && !type.includes('number')) return false;
    if (schema.format === 'int64') return true;
    return demandsInteger(schema) ? Number.isSafeInteger(Number(value)) : BigInt(Number(value)) === value;
  };
  return (value) =>
    hasType(value) &&
    value >= minimum &&
    value <= maximum &&
    value > exclusiveMinimum &&
    value < exclusiveMaximum &&
    tests.every((test) => test(value));
}

function listsOf(schema: SchemaObject): unknown[][] {
  return [...('const' in schema ? [[schema.const]] : []), ...(schema.enum ? [schema.enum] : [])];
}

/** All of a schema's assertions. Besides JSON values, they judge a `bigint`, and a `Blob` by its size. */
export function assertionsOf(schema: SchemaObject, dialect: Dialect): AjvSchema[] {
  const { engine } = dialect;
  if (schema.type?.length === 0) return [false];
  const own = Object.fromEntries(AJV_OWN.filter((key) => schema[key] !== undefined).map((key) => [key, schema[key]]));
  if (demandsInteger(schema)) {
    own.minimum = Math.max(schema.minimum ?? -Infinity, Number.MIN_SAFE_INTEGER);
    own.maximum = Math.min(schema.maximum ?? Infinity, Number.MAX_SAFE_INTEGER);
  }
  let all = [
    ...(Object.keys(own).length > 0 ? [own] : []),
    ...listsOf(schema).map((values) => among(values, dialect)),
    ...ownTests(schema, dialect).map((test) => engine.passes(test)),
  ];
  const except = <Value>(is: (value: unknown) => value is Value, test: (value: Value) => boolean): AjvSchema[] => [
    { if: engine.passes(is), then: engine.passes((value) => is(value) && test(value)), else: { allOf: all } },
  ];
  if (all.length > 0 && dialect.bigint) {
    all = except((value) => typeof value === 'bigint', bigintTest(schema, dialect));
  }
  if (all.length > 0 && schema.format === 'binary') {
    const { minLength = 0, maxLength = Infinity } = schema;
    all = except(
      (value) => value instanceof Blob,
      ({ size }) => size >= minLength && size <= maxLength,
    );
  }
  return all;
}
