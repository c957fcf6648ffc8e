/** Walks over schemas that are still being made, and so may hold loops. */
import type { NamedSchemas, Schema, SchemaObject } from '../model.js';
import { getOwn } from '../record.js';

const annotationKeys = ['title', 'description', 'deprecated', 'readOnly', 'writeOnly', 'default', 'examples'];

export function isObjectSchema(schema: Schema | undefined): schema is SchemaObject {
  return typeof schema === 'object';
}

export function branchesOf(schema: SchemaObject): Schema[] {
  return [...(schema.oneOf ?? []), ...(schema.anyOf ?? [])];
}

/** The schema, with all that `$ref`, `allOf` and `more` bring to the same value. */
export function reach(
  named: NamedSchemas,
  root: Schema,
  more: (part: SchemaObject) => Schema[] = () => [],
): SchemaObject[] {
  const parts = new Set([root].filter(isObjectSchema));
  for (const part of parts) {
    const target = part.$ref === undefined ? undefined : getOwn(named, part.$ref);
    for (const next of [target, ...(part.allOf ?? []), ...more(part)]) if (isObjectSchema(next)) parts.add(next);
  }
  return [...parts];
}

/** The keywords that describe the value, and those that judge it. */
export function splitAnnotations(schema: SchemaObject): [annotations: SchemaObject, rules: SchemaObject] {
  const entries = Object.entries(schema);
  return [
    Object.fromEntries(entries.filter(([key]) => annotationKeys.includes(key))),
    Object.fromEntries(entries.filter(([key]) => !annotationKeys.includes(key))),
  ];
}

export function ruleKeysOf(schema: SchemaObject): string[] {
  return Object.keys(schema).filter((key) => !annotationKeys.includes(key));
}

/** Changes a schema for everyone who holds it. */
export function replaceContent(schema: SchemaObject, content: SchemaObject): void {
  for (const key of Object.keys(schema)) Reflect.deleteProperty(schema, key);
  Object.assign(schema, content);
}

/** Whether the schema speaks of an object or an array. */
export function isStructured(named: NamedSchemas, schema: Schema): boolean {
  return reach(named, schema, branchesOf).some((part) =>
    part.type
      ? part.type.includes('object') || part.type.includes('array')
      : Boolean(part.properties ?? part.additionalProperties ?? part.required ?? part.items ?? part.prefixItems),
  );
}
