import type { Schema, SchemaObject, TypeName } from '../contract/model.js';
import type { Judge } from './judge.js';
import { isAnnotation, outlineOf } from './outline.js';
import type { Source } from './source.js';
import { partsOf, typesOf } from './structure.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_ESCAPING = /["\\\u0000-\u001f\ud800-\udfff]/;

/** Text that needs no escaping is written several times as fast as by `JSON.stringify`. */
const isVerbatim = (text: string): boolean => !NEEDS_ESCAPING.test(text);

const TYPE_TESTS: Partial<Record<TypeName, string>> = {
  string: "typeof item === 'string'",
  integer: 'Number.isSafeInteger(item)',
  number: 'Number.isFinite(item)',
  boolean: "typeof item === 'boolean'",
};

/** Up to this many values of an `enum` are written out beforehand. */
const FEW = 8;

const COMPARISONS = { minimum: '>=', maximum: '<=', exclusiveMinimum: '>', exclusiveMaximum: '<' } as const;

/** Tests that are enough for one part to pass, or `undefined` if Ajv has to be asked. */
function inlineTests(source: Source, part: SchemaObject, type: TypeName): string[] | undefined {
  const tests: string[] = [];
  for (const [keyword, limit] of Object.entries(part)) {
    if (keyword === 'type' || isAnnotation(keyword)) continue;
    if (Object.hasOwn(COMPARISONS, keyword) && type !== 'string') {
      tests.push(`item ${COMPARISONS[keyword as keyof typeof COMPARISONS]} ${source.bind(limit)}`);
    } else if (keyword === 'maxLength' && type === 'string') {
      tests.push(`item.length <= ${source.bind(limit)}`);
    } else if (keyword === 'minLength' && type === 'string') {
      // A character takes at most two code units.
      tests.push(`item.length >= ${source.bind(2 * limit - 1)}`);
    } else {
      return undefined;
    }
  }
  return tests;
}

/**
 * Code for the usual values of a schema with one scalar type: if `test` holds for `item`, then `json` gives `lead`
 * and its JSON. Any other value, valid or not, must go the general way.
 */
export function scalarCode(
  judge: Judge,
  source: Source,
  schema: Schema,
  lead: string,
): { test: string; json: string } | undefined {
  const [type, ...others] = typesOf(judge.schemas, schema)?.filter((each) => each !== 'null') ?? [];
  const hasType = type && TYPE_TESTS[type];
  if (!hasType || others.length > 0 || outlineOf(judge, schema, 'reply').kind !== 'scalar') return undefined;
  const parts = partsOf(judge.schemas, schema);
  const led = (text: string): string => source.literal(lead + text);

  const choices = type === 'boolean' ? [true, false] : parts.find((part) => part.enum)?.enum;
  if (choices && choices.length <= FEW) {
    const valid = choices.filter((choice) => judge.accepts(schema, choice, 'reply'));
    const is = (choice: unknown): string => `item === ${source.bind(choice)}`;
    const written = valid.map((choice) => `${is(choice)} ? ${led(JSON.stringify(choice))} : `);
    return { test: `(${[...valid.map(is), 'false'].join(' || ')})`, json: `(${written.join('')}'')` };
  }
  const inline = parts.map((part) => inlineTests(source, part, type));
  const tests = inline.includes(undefined) ? [source.call(judge.testOf(schema, 'reply'), 'item')] : inline.flat();
  if (type !== 'string') return { test: [hasType, ...tests].join(' && '), json: `${led('')} + item` };
  return {
    test: [hasType, ...tests, `${source.bind(isVerbatim)}(item)`].join(' && '),
    json: `${led('"')} + item + '"'`,
  };
}
