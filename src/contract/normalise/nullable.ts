import type { Findings } from '../findings.js';
import type { Schema, SchemaObject } from '../model.js';
import { getOwn } from '../record.js';
import { isObjectSchema, replaceContent, ruleKeysOf, splitAnnotations } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';

/** Makes the schema admit null, in place, and in the flattest way that its keywords allow. */
function admitNull(schema: SchemaObject, findings: Findings): void {
  if (
    schema.$ref !== undefined ||
    schema.allOf ||
    schema.oneOf ||
    schema.not !== undefined ||
    schema.if !== undefined
  ) {
    const [annotations, rules] = splitAnnotations(schema);
    const [only, ...others] = rules.allOf ?? [];
    const isWrapper = Object.keys(rules).length === 1 && others.length === 0 && isObjectSchema(only);
    const inner = isWrapper ? only : findings.derive(rules, schema);
    replaceContent(schema, { ...annotations, anyOf: [inner, { type: ['null'] }] });
    return;
  }
  if (schema.type && !schema.type.includes('null')) schema.type.push('null');
  if ('const' in schema) {
    schema.enum = [schema.const];
    delete schema.const;
  }
  if (schema.enum && !schema.enum.includes(null)) schema.enum = [...schema.enum, null];
  if (schema.anyOf?.every((branch) => !isObjectSchema(branch) || !branch.type?.includes('null'))) {
    schema.anyOf.push({ type: ['null'] });
  }
}

/**
 * Applies each `nullable`. Two ways to write it would admit nothing if taken by the letter, and so pass to the schema
 * around them: as a part of `allOf` that says nothing else, and on several branches of a `oneOf`.
 */
export function admitNulls({ all, named, nullable }: SchemaReader, findings: Findings): void {
  const isNullable = (schema: Schema | undefined): boolean => isObjectSchema(schema) && nullable.has(schema);
  const targetOf = (schema: Schema): Schema | undefined =>
    isObjectSchema(schema) && schema.$ref !== undefined ? getOwn(named, schema.$ref) : undefined;
  const outer = all.filter(({ allOf = [], oneOf = [] }) => {
    const open = oneOf.filter((branch) => isNullable(branch) || isNullable(targetOf(branch)));
    return (
      open.length > 1 ||
      allOf.some((part) => isObjectSchema(part) && nullable.has(part) && ruleKeysOf(part).length === 0)
    );
  });
  for (const schema of new Set([...nullable, ...outer])) admitNull(schema, findings);
}
