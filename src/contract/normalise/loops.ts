import type { Findings } from '../findings.js';
import type { NamedSchemas, Schema, SchemaObject } from '../model.js';
import { getOwn } from '../record.js';
import { branchesOf, isObjectSchema, ruleKeysOf } from './schema-graph.js';

/** The references in a schema that apply to the very value that it does. */
function referencesOf(schema: Schema | undefined): SchemaObject[] {
  if (!isObjectSchema(schema)) return [];
  const inner = [
    ...(schema.allOf ?? []),
    ...branchesOf(schema),
    ...Object.values(schema.dependentSchemas ?? {}),
    ...[schema.not, schema.if, schema.then, schema.else],
  ];
  return [...(schema.$ref === undefined ? [] : [schema]), ...inner.flatMap(referencesOf)];
}

/** A schema that lists itself among other parts or branches says nothing more by that. */
function dropSelfReferences(name: string, schema: SchemaObject, findings: Findings): void {
  const isSelf = (part: Schema): part is SchemaObject =>
    isObjectSchema(part) && part.$ref === name && ruleKeysOf(part).length === 1;
  for (const key of schema.discriminator ? (['allOf'] as const) : (['allOf', 'anyOf', 'oneOf'] as const)) {
    const self = schema[key]?.find(isSelf);
    const others = schema[key]?.filter((part) => !isSelf(part)) ?? [];
    if (!self || others.length === 0) continue;
    findings.report(
      'ignored-ref',
      self,
      '$ref',
      `${name} lists itself in its own ${key}, which adds nothing. Remove this item.`,
    );
    schema[key] = others;
  }
}

/** Reports each loop that judging a value would never leave, and cuts it, so that later checks can go on. */
export function cutLoops(named: NamedSchemas, findings: Findings): void {
  for (const [name, schema] of Object.entries(named))
    if (isObjectSchema(schema)) dropSelfReferences(name, schema, findings);

  const entered = new Set<string>();
  const trail = new Map<string, SchemaObject[]>();
  const stack: string[] = [];
  const enter = (name: string): void => {
    if (entered.has(name)) return;
    entered.add(name);
    trail.set(name, referencesOf(getOwn(named, name)));
    stack.push(name);
  };
  for (const start of Object.keys(named)) {
    enter(start);
    for (let name = stack.at(-1); name !== undefined; name = stack.at(-1)) {
      const reference = trail.get(name)?.pop();
      if (reference?.$ref === undefined) {
        trail.delete(name);
        stack.pop();
      } else if (trail.has(reference.$ref)) {
        const loop = [...stack.slice(stack.indexOf(reference.$ref)), reference.$ref];
        const shown = loop.length > 8 ? [...loop.slice(0, 4), '...', ...loop.slice(-3)] : loop;
        const message = `This $ref closes a loop that never reaches a value: ${shown.join(' -> ')}. A schema may hold itself only under a property or an item.`;
        findings.report('ref-loop', reference, '$ref', message);
        delete reference.$ref;
      } else enter(reference.$ref);
    }
  }
}
