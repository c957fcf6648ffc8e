/** Which schemas apply to what a value holds. */
import type { NamedSchemas, Schema, SchemaObject } from '../contract/model.js';
import { compilePattern } from '../contract/pattern.js';
import { getOwn } from '../contract/record.js';
import { resolve } from './structure.js';

const compiledPatterns = new WeakMap<object, [RegExp, Schema][]>();

function patternsOf({ patternProperties }: SchemaObject): [RegExp, Schema][] {
  if (!patternProperties) return [];
  let patterns = compiledPatterns.get(patternProperties);
  if (!patterns) {
    patterns = Object.entries(patternProperties).map(([pattern, schema]) => [compilePattern(pattern), schema]);
    compiledPatterns.set(patternProperties, patterns);
  }
  return patterns;
}

export function matchesPattern(parts: readonly SchemaObject[], name: string): boolean {
  return parts.some((part) => patternsOf(part).some(([pattern]) => pattern.test(name)));
}

export function propertySchemas(parts: readonly SchemaObject[], name: string): Schema[] {
  const found: Schema[] = [];
  for (const part of parts) {
    const before = found.length;
    const listed = getOwn(part.properties, name);
    if (listed !== undefined) found.push(listed);
    for (const [pattern, schema] of patternsOf(part)) if (pattern.test(name)) found.push(schema);
    if (found.length === before && part.additionalProperties !== undefined) found.push(part.additionalProperties);
  }
  return found.length > 0 ? found : parts.flatMap((part) => part.unevaluatedProperties ?? []);
}

export function itemSchemas(parts: readonly SchemaObject[], index: number): Schema[] {
  const found = parts.flatMap((part) => part.prefixItems?.[index] ?? part.items ?? []);
  if (found.length > 0 || parts.some((part) => part.contains !== undefined)) return found;
  return parts.flatMap((part) => part.unevaluatedItems ?? []);
}

export function subschemasOf(schema: SchemaObject): Schema[] {
  return [
    [schema.not, schema.if, schema.then, schema.else, schema.items, schema.unevaluatedItems, schema.contains],
    [schema.additionalProperties, schema.unevaluatedProperties, schema.propertyNames],
    [schema.allOf, schema.anyOf, schema.oneOf, schema.prefixItems].flat(),
    [schema.properties, schema.patternProperties, schema.dependentSchemas].flatMap((map) => Object.values(map ?? {})),
  ]
    .flat()
    .filter((subschema) => subschema !== undefined);
}

const directReferences = new WeakMap<SchemaObject, string[]>();

function referencesIn(schema: Schema): string[] {
  if (typeof schema === 'boolean') return [];
  let names = directReferences.get(schema);
  if (!names) {
    names = [...new Set([schema.$ref ?? [], ...subschemasOf(schema).map(referencesIn)].flat())];
    directReferences.set(schema, names);
  }
  return names;
}

/** The names of all the schemas that this one leads to, at any depth. */
export function reachableNames(schemas: NamedSchemas, schema: Schema): Set<string> {
  const names = new Set(referencesIn(schema));
  for (const name of names) for (const next of referencesIn(resolve(schemas, name))) names.add(next);
  return names;
}
