/** Recognises the everyday shapes of schema, for which the fast paths write code. All else is left to the filter. */
import type { Schema, SchemaObject } from '../contract/model.js';
import { isConditional } from './applying.js';
import { isOpen } from './filter.js';
import type { Judge } from './judge.js';
import { lazily, type Run } from './lazily.js';
import { allOf, type Direction, hiddenNamesOf, partsOf, propertiesOf, resolve, typesOf } from './structure.js';
import { joinedBranches, type Tag, unionsOf } from './union.js';

export interface OutlineField {
  name: string;
  /** Every schema that is given for it, and one that stands for them all. */
  given: Schema[];
  schema: Schema;
  isRequired: boolean;
}

/** A value that does not have the outline's shape goes to the filter too, so an outline need not cover it. */
export type Outline =
  | { kind: 'scalar' }
  | { kind: 'object'; fields: OutlineField[] }
  | { kind: 'array'; item: Schema; least: number; most: number }
  | { kind: 'tagged'; tag: Tag; branches: Schema[] }
  /** A union of one schema and null. */
  | { kind: 'nullable'; inner: Schema }
  | { kind: 'general' };

const GENERAL: Outline = { kind: 'general' };
const NEUTRAL = ['$ref', 'allOf', 'title', 'description', 'deprecated', 'examples', 'default', 'readOnly', 'writeOnly'];

/** Whether a keyword asks nothing of a value, once `partsOf` has followed the references. */
export const isAnnotation = (keyword: string): boolean => NEUTRAL.includes(keyword);

/** Schemas merged from several. Outlining them in turn would never end for a recursive one. */
const merged = new WeakSet<object>();

function merge(given: Schema[]): Schema {
  const schema = allOf(given);
  if (given.length > 1 && typeof schema === 'object') merged.add(schema);
  return schema;
}

const usesOnly = (parts: SchemaObject[], keywords: string[]): boolean =>
  parts.every((part) => Object.keys(part).every((keyword) => keywords.includes(keyword) || isAnnotation(keyword)));

/** The schema that a mere reference stands for, so that all references share its code. */
function targetOf(judge: Judge, schema: Schema): Schema {
  if (typeof schema === 'boolean' || schema.$ref === undefined || schema.allOf || !usesOnly([schema], []))
    return schema;
  return targetOf(judge, resolve(judge.schemas, schema.$ref));
}

/** One function for each schema, made when it is first called, so that a schema may hold itself. */
export function perSchema<Output>(
  judge: Judge,
  make: (schema: Schema) => Run<Output>,
): (schema: Schema) => Run<Output> {
  const made = new Map<Schema, Run<Output>>();
  return (given) => {
    const schema = targetOf(judge, given);
    const run = made.get(schema) ?? lazily(() => make(schema));
    made.set(schema, run);
    return run;
  };
}

function objectOutline(judge: Judge, parts: SchemaObject[], direction: Direction): Outline {
  const properties = propertiesOf(parts);
  const required = parts.flatMap((part) => part.required ?? []);
  const closesOut = (part: SchemaObject): boolean =>
    part.additionalProperties === false && Object.keys(part.properties ?? {}).length < properties.size;
  if (isOpen(parts) || parts.some(closesOut) || required.some((name) => !properties.has(name))) return GENERAL;
  if ([...properties.keys()].some((name) => name in Object.prototype)) return GENERAL;
  const hidden = hiddenNamesOf(judge.schemas, parts, direction);
  const fields = [...properties]
    .filter(([name]) => !hidden.includes(name))
    .map(([name, given]) => ({ name, given, schema: merge(given), isRequired: required.includes(name) }));
  return { kind: 'object', fields };
}

function unionOutline(judge: Judge, parts: SchemaObject[], direction: Direction): Outline {
  const { schemas } = judge;
  const [union, ...more] = parts.flatMap((part) => unionsOf(schemas, part, direction));
  const keywords = ['type', 'properties', 'required', 'anyOf', 'oneOf', 'discriminator'];
  if (!union || more.length > 0 || !usesOnly(parts, keywords)) return GENERAL;
  const { tag, branches } = union;
  if (tag) {
    const joined = joinedBranches(parts, union);
    const lists = (branch: Schema): boolean => propertiesOf(partsOf(schemas, branch)).has(tag.name);
    const isPlain = joined.every((branch) => lists(branch) || typesOf(schemas, branch)?.includes('object') === false);
    return isPlain && !(tag.name in Object.prototype) ? { kind: 'tagged', tag, branches: joined } : GENERAL;
  }
  const [inner, ...others] = branches.filter((branch) => typesOf(schemas, branch)?.join() !== 'null');
  const isNullable = inner !== undefined && others.length === 0 && usesOnly(parts, ['anyOf', 'oneOf']);
  return isNullable ? { kind: 'nullable', inner } : GENERAL;
}

export function outlineOf(judge: Judge, schema: Schema, direction: Direction): Outline {
  const types = typesOf(judge.schemas, schema);
  if (types && !types.includes('object') && !types.includes('array')) return { kind: 'scalar' };
  if (typeof schema === 'boolean' || merged.has(schema)) return GENERAL;
  const parts = partsOf(judge.schemas, schema);
  if (parts.some(isConditional)) return unionOutline(judge, parts, direction);
  if (
    types?.includes('object') !== false &&
    usesOnly(parts, ['type', 'properties', 'required', 'additionalProperties'])
  ) {
    return objectOutline(judge, parts, direction);
  }
  if (types?.includes('array') !== false && usesOnly(parts, ['type', 'items', 'minItems', 'maxItems'])) {
    return {
      kind: 'array',
      item: merge(parts.flatMap((part) => part.items ?? [])),
      least: Math.max(...parts.map((part) => part.minItems ?? 0)),
      most: Math.min(...parts.map((part) => part.maxItems ?? Infinity)),
    };
  }
  return GENERAL;
}
