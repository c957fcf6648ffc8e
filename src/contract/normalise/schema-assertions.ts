/** The keywords of a schema that hold no other schema. */
import type { SchemaObject } from '../model.js';
import type { Node, Reader } from '../reader.js';
import { isRecord } from '../record.js';
import { portablePattern } from './pattern-dialects.js';
import { readType } from './schema-types.js';

type Read = (node: Node, schema: SchemaObject, reader: Reader) => void;

type KeyOf<Value> = {
  [Key in keyof SchemaObject]-?: Required<SchemaObject>[Key] extends Value ? Key : never;
}[keyof SchemaObject];

function number(key: KeyOf<number>, expected = 'a number', fits = (_value: number): boolean => true): Read {
  return (node, schema, reader) => {
    const written = node[key];
    const value = typeof written === 'string' && written.trim() !== '' ? Number(written) : written;
    if (typeof value !== 'number' || !Number.isFinite(value) || !fits(value)) return reader.ignore(node, key, expected);
    if (value !== written)
      reader.findings.report(
        'repaired-value',
        node,
        key,
        `This text is read as the number ${value}. Remove its quotes.`,
      );
    schema[key] = value;
  };
}

function count(key: KeyOf<number>): Read {
  return number(key, 'a whole number, 0 or more', (value) => Number.isInteger(value) && value >= 0);
}

/** Before 3.1, the exclusive keyword was a flag on the inclusive one. */
function bound(
  inclusive: 'minimum' | 'maximum',
  exclusive: 'exclusiveMinimum' | 'exclusiveMaximum',
): Record<string, Read> {
  const [readInclusive, readExclusive] = [number(inclusive), number(exclusive)];
  return {
    [inclusive]: (node, schema, reader) => {
      readInclusive(node, schema, reader);
      if (node[exclusive] !== true || schema[inclusive] === undefined) return;
      schema[exclusive] = schema[inclusive];
      delete schema[inclusive];
    },
    [exclusive]: (node, schema, reader) => {
      if (typeof node[exclusive] !== 'boolean') readExclusive(node, schema, reader);
    },
  };
}

function flag(key: KeyOf<boolean>): Read {
  return (node, schema, reader) => {
    if (reader.flag(node, key)) schema[key] = true;
  };
}

function text(key: 'title' | 'description' | 'format' | 'contentEncoding' | 'contentMediaType'): Read {
  return (node, schema, reader) => {
    const value = reader.text(node, key);
    if (value) schema[key] ??= value;
  };
}

function each<Key extends string>(keys: Key[], make: (key: Key) => Read): Record<string, Read> {
  return Object.fromEntries(keys.map((key) => [key, make(key)]));
}

export function namesOf(list: unknown[]): string[] {
  return [...new Set(list.filter((name) => typeof name !== 'object' || name === null).map(String))];
}

/** The pattern in JavaScript's dialect, or `undefined` if it has to go. */
export function readPattern(pattern: string, node: Node, key: string, { findings }: Reader): string | undefined {
  const portable = portablePattern(pattern);
  if (portable === undefined) {
    const message =
      'JavaScript cannot run this pattern, so it is not enforced. Rewrite it as an ECMAScript regular expression.';
    findings.report('unsupported-pattern', node, key, message);
  }
  return portable;
}

/** By keyword. None is called for a null. */
export const assertions: Record<string, Read> = {
  type: readType,
  ...bound('minimum', 'exclusiveMinimum'),
  ...bound('maximum', 'exclusiveMaximum'),
  multipleOf: number('multipleOf', 'a number above 0', (value) => value > 0),
  ...each(
    ['minLength', 'maxLength', 'minItems', 'maxItems', 'minContains', 'maxContains', 'minProperties', 'maxProperties'],
    count,
  ),
  ...each(['uniqueItems', 'readOnly', 'writeOnly', 'deprecated'], flag),
  ...each(['title', 'description', 'format', 'contentEncoding', 'contentMediaType'], text),
  enum: (node, schema, reader) => {
    if (Array.isArray(node.enum)) schema.enum = node.enum;
    else reader.ignore(node, 'enum', 'a list');
  },
  pattern: (node, schema, reader) => {
    const written = reader.text(node, 'pattern');
    const pattern =
      written === undefined
        ? reader.ignore(node, 'pattern', 'text in quotes')
        : readPattern(written, node, 'pattern', reader);
    if (pattern) schema.pattern = pattern;
  },
  required: (node, schema, { findings }) => {
    const { required } = node;
    // A flag belongs to the object that has this schema as a property.
    if (typeof required === 'boolean' || required === 'true' || required === 'false') return;
    if (!Array.isArray(required))
      findings.report(
        'repaired-value',
        node,
        'required',
        'required must be a list of names. Put the name in brackets.',
      );
    const names = namesOf(isRecord(required) ? Object.keys(required) : [required].flat());
    if (names.length > 0) schema.required = names;
  },
};
