import type { Findings } from '../findings.js';
import type { SchemaObject } from '../model.js';
import { isObjectSchema, replaceContent, splitAnnotations } from './schema-graph.js';

/** Makes the schema admit null, in place, and in the flattest way that its keywords allow. */
export function admitNull(schema: SchemaObject, findings: Findings): void {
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
