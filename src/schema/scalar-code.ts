import type { Schema, SchemaObject, TypeName } from '../contract/model.js';
import type { Judge } from './judge.js';
import { isAnnotation, outlineOf } from './outline.js';
import type { Source } from './source.js';
import { partsOf, typesOf } from './structure.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_ESCAPING = /["\\\u0000-\u001f\ud800-\udfff]/;

/** For short text, this is several times as fast as `JSON.stringify`. */
function quote(text: string): string {
  return NEEDS_ESCAPING.test(text) ? JSON.stringify(text) : `"${text}"`;
}

const TYPE_TESTS: Partial<Record<TypeName, string>> = {
  string: "typeof item === 'string'",
  integer: 'Number.isSafeInteger(item)',
  number: 'Number.isFinite(item)',
  boolean: "typeof item === 'boolean'",
};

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
 * An expression that writes `item` at once if it is a valid value of the schema's one scalar type. Anything else,
 * valid or not, is left to the expression `otherwise`.
 */
export function scalarCode(judge: Judge, source: Source, schema: Schema, otherwise: string): string {
  const [type, ...others] = typesOf(judge.schemas, schema)?.filter((each) => each !== 'null') ?? [];
  const hasType = type && TYPE_TESTS[type];
  if (!hasType || others.length > 0 || outlineOf(judge, schema, 'reply').kind !== 'scalar') return otherwise;
  const inline = partsOf(judge.schemas, schema).map((part) => inlineTests(source, part, type));
  const tests = inline.includes(undefined) ? [`${source.bind(judge.testOf(schema, 'reply'))}(item)`] : inline.flat();
  const json = type === 'string' ? `${source.bind(quote)}(item)` : "'' + item";
  return `${[hasType, ...tests].join(' && ')} ? ${json} : ${otherwise}`;
}
