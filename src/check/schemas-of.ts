import type { Media, Model, Operation, Parameter, Schema, SchemaObject } from '../contract/model.js';

/** Everything in an operation that has a schema and may have examples. */
export function holdersOf({ parameters, body, responses }: Operation): (Parameter | Media)[] {
  const replies = Object.values(responses).flatMap(({ headers, content }) => [...headers, ...content]);
  return [...parameters, ...(body?.content ?? []), ...replies];
}

function childrenOf(schema: SchemaObject): (Schema | undefined)[] {
  const { allOf, anyOf, oneOf, prefixItems, properties, patternProperties, dependentSchemas } = schema;
  return [
    ...[allOf, anyOf, oneOf, prefixItems].flatMap((list) => list ?? []),
    ...[properties, patternProperties, dependentSchemas].flatMap((record) => Object.values(record ?? {})),
    ...[schema.not, schema.if, schema.then, schema.else, schema.items, schema.contains, schema.propertyNames],
    ...[schema.additionalProperties, schema.unevaluatedProperties, schema.unevaluatedItems],
  ];
}

/** Every schema object of the model, at any depth, once. */
export function schemasOf(model: Model): Set<SchemaObject> {
  const found = new Set<SchemaObject>();
  const add = (schema: Schema | undefined): void => {
    if (typeof schema === 'object') found.add(schema);
  };
  Object.values(model.schemas).forEach(add);
  for (const operation of [...model.operations, ...model.webhooks]) {
    for (const holder of holdersOf(operation)) [holder.schema, 'kind' in holder && holder.itemSchema].forEach(add);
    Object.values(operation.websocket ?? {}).forEach(add);
  }
  for (const schema of found) childrenOf(schema).forEach(add);
  return found;
}
