/** The one catalogue of validation messages. Types and wording follow Pydantic 2, which FastAPI's clients know. */
import type { SchemaObject, TypeName } from '../contract/model.js';
import type { Assertion } from './assertions.js';
import type { Complaint } from './fault.js';
import { INTEGER_FORMATS } from './formats.js';
import { stringify } from './plain.js';

const count = (number: number | undefined, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

function either(words: string[]): string {
  if (words.length > 20) return `${words.slice(0, 20).join(', ')} or one of ${words.length - 20} more`;
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : (words[0] ?? 'nothing');
}

const literals = (values: unknown[]): string =>
  either(values.map((value) => (typeof value === 'string' ? `'${value}'` : stringify(value))));

const TYPES: Record<TypeName, { prefix: string; noun: string }> = {
  null: { prefix: 'none', noun: 'null' },
  boolean: { prefix: 'bool', noun: 'a valid boolean' },
  integer: { prefix: 'int', noun: 'a valid integer' },
  number: { prefix: 'float', noun: 'a valid number' },
  string: { prefix: 'string', noun: 'a valid string' },
  array: { prefix: 'list', noun: 'a valid list' },
  object: { prefix: 'dict', noun: 'a valid object' },
};

const FORMATS = new Map<string, Complaint>([
  ['date-time', { type: 'datetime_parsing', msg: 'Input should be a valid datetime, such as 2026-05-01T10:00:00Z' }],
  ['date', { type: 'date_parsing', msg: 'Input should be a valid date, such as 2026-05-01' }],
  ['time', { type: 'time_parsing', msg: 'Input should be a valid time, such as 10:00:00Z' }],
  ['duration', { type: 'time_delta_parsing', msg: 'Input should be a valid duration, such as P1DT2H' }],
  ['uuid', { type: 'uuid_parsing', msg: 'Input should be a valid UUID' }],
  ['uri', { type: 'url_parsing', msg: 'Input should be a valid URL' }],
  ['url', { type: 'url_parsing', msg: 'Input should be a valid URL' }],
  ['email', { type: 'value_error', msg: 'Input should be a valid email address' }],
]);

export const complaints = {
  missing: { type: 'missing', msg: 'Field required' },
  extra: { type: 'extra_forbidden', msg: 'Extra inputs are not permitted' },
  forbidden: { type: 'value_error', msg: 'Input is not permitted here' },
  tooLarge: { type: 'int_parsing_size', msg: 'Input should be an integer between -(2^53 - 1) and 2^53 - 1' },
  infinite: { type: 'finite_number', msg: 'Input should be a finite number' },
  badKey: { type: 'invalid_key', msg: 'This name is not permitted' },
  ambiguous: { type: 'union_ambiguous', msg: 'Input should match exactly one alternative, but matches several' },
  noAlternative: (reasons: string[]): Complaint => ({
    type: 'union_mismatch',
    msg: `Input should match one alternative: ${[...new Set(reasons)].slice(0, 5).join('; or ')}`,
  }),
  tagMissing: (name: string): Complaint => ({
    type: 'union_tag_not_found',
    msg: `Unable to extract tag using discriminator '${name}'`,
    ctx: { discriminator: name },
  }),
  tagInvalid: (name: string, tags: string[]): Complaint => ({
    type: 'union_tag_invalid',
    msg: `Input should be ${literals(tags)}`,
    ctx: { discriminator: name, expected_tags: literals(tags) },
  }),
  among: (values: unknown[]): Complaint => ({
    type: 'enum',
    msg: `Input should be ${literals(values)}`,
    ctx: { expected: literals(values) },
  }),
  contains: (least: number, most: number | undefined): Complaint => ({
    type: 'value_error',
    msg: `List should have ${most === undefined ? `at least ${count(least, 'matching item')}` : `${least} to ${most} matching items`}`,
  }),
  refused: (message: string): Complaint => ({ type: 'value_error', msg: message }),
  badJson: (reason: string): Complaint => ({ type: 'json_invalid', msg: `Invalid JSON: ${reason}` }),
  badText: (charset: string): Complaint => ({ type: 'string_unicode', msg: `Input should be valid ${charset} text` }),
  malformed: (mediaType: string): Complaint => ({ type: 'value_error', msg: `Input should be valid ${mediaType}` }),
  wrongFileType: (types: string[]): Complaint => ({
    type: 'value_error',
    msg: `The part's media type should be ${either(types)}`,
  }),
  tooDeep: (limit: number): Complaint => ({
    type: 'too_deep',
    msg: `Input should be nested at most ${count(limit, 'level')} deep (limits.depth)`,
    ctx: { max_depth: limit },
  }),
} satisfies Record<string, Complaint | ((...values: never[]) => Complaint)>;

/** `fromText` tells text that could not be converted from a JSON value, which never is. */
export function wrongType(types: TypeName[], value: unknown, fromText: boolean): Complaint {
  const wanted = types.filter((type) => type !== 'null' && !(type === 'integer' && types.includes('number')));
  const [type] = wanted;
  if (!type) return types.length > 0 ? { type: 'none_required', msg: 'Input should be null' } : complaints.forbidden;
  const msg = `Input should be ${either(wanted.map((each) => TYPES[each].noun))}`;
  const isText = fromText && typeof value === 'string';
  const isWhole = typeof value === 'bigint' || Number.isInteger(value) || (isText && /^[-+]?\d{16,}$/.test(value));
  if (isWhole && (wanted.includes('integer') || wanted.includes('number'))) return complaints.tooLarge;
  if (wanted.length > 1) return { type: 'union_mismatch', msg };
  if (type === 'integer' && typeof value === 'number') {
    return { type: 'int_from_float', msg: `${msg}, got a number with a fractional part` };
  }
  if (isText && (type === 'integer' || type === 'number' || type === 'boolean')) {
    const reason =
      type === 'boolean' ? 'interpret input' : `parse string as ${type === 'integer' ? 'an' : 'a'} ${type}`;
    return { type: `${TYPES[type].prefix}_parsing`, msg: `${msg}, unable to ${reason}` };
  }
  return { type: `${TYPES[type].prefix}_type`, msg };
}

function bound(type: string, words: string, ctx: Record<string, number | undefined>): Complaint {
  return { type, msg: `Input should be ${words} ${Object.values(ctx)[0]}`, ctx };
}

function size(subject: 'String' | 'File' | 'List' | 'Object', end: 'min' | 'max', limit?: number): Complaint {
  const unit = { String: 'character', File: 'byte', List: 'item', Object: 'field' }[subject];
  const prefix = { String: 'string_', File: 'bytes_', List: '', Object: '' }[subject];
  return {
    type: `${prefix}too_${end === 'min' ? 'short' : 'long'}`,
    msg: `${subject} should have at ${end === 'min' ? 'least' : 'most'} ${count(limit, unit)}`,
    ctx: { [`${end}_length`]: limit },
  };
}

function wrongFormat(format: string, value: unknown): Complaint {
  const range = typeof value === 'string' ? undefined : INTEGER_FORMATS.get(format);
  if (!range)
    return FORMATS.get(format) ?? { type: 'value_error', msg: `Input should be a valid ${format}`, ctx: { format } };
  const [type, words, limit] =
    Number(value) < 0 ? ['greater_than_equal', 'greater', range[0]] : ['less_than_equal', 'less', range[1]];
  return { type, msg: `Input should be ${words} than or equal to ${limit}`, ctx: { format } };
}

type Describe = (schema: SchemaObject, value: unknown) => Complaint;

/** What to say of a value that fails one keyword. */
export const failures: Record<Exclude<Assertion, 'type'>, Describe> = {
  minimum: ({ minimum }) => bound('greater_than_equal', 'greater than or equal to', { ge: minimum }),
  maximum: ({ maximum }) => bound('less_than_equal', 'less than or equal to', { le: maximum }),
  exclusiveMinimum: ({ exclusiveMinimum }) => bound('greater_than', 'greater than', { gt: exclusiveMinimum }),
  exclusiveMaximum: ({ exclusiveMaximum }) => bound('less_than', 'less than', { lt: exclusiveMaximum }),
  multipleOf: ({ multipleOf }) => ({
    type: 'multiple_of',
    msg: `Input should be a multiple of ${multipleOf}`,
    ctx: { multiple_of: multipleOf },
  }),
  minLength: ({ minLength }, value) => size(value instanceof Blob ? 'File' : 'String', 'min', minLength),
  maxLength: ({ maxLength }, value) => size(value instanceof Blob ? 'File' : 'String', 'max', maxLength),
  pattern: ({ pattern }) => ({
    type: 'string_pattern_mismatch',
    msg: `String should match pattern '${pattern}'`,
    ctx: { pattern },
  }),
  format: ({ format = '' }, value) => wrongFormat(format, value),
  minItems: ({ minItems }) => size('List', 'min', minItems),
  maxItems: ({ maxItems }) => size('List', 'max', maxItems),
  uniqueItems: () => ({ type: 'unique_items', msg: 'List should have no repeated items' }),
  minProperties: ({ minProperties }) => size('Object', 'min', minProperties),
  maxProperties: ({ maxProperties }) => size('Object', 'max', maxProperties),
  const: (schema) => ({ ...complaints.among([schema.const]), type: 'literal_error' }),
  enum: (schema) => complaints.among(schema.enum ?? []),
};
