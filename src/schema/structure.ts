/** What a schema says without a value at hand. Types, decoders, samples and the diff all ask here. */
import type { NamedSchemas, Schema, SchemaObject, TypeName } from '../contract/model.js';
import { getOwn } from '../contract/record.js';

export type Direction = 'request' | 'reply';

export function resolve(schemas: NamedSchemas, name: string): Schema {
  const schema = getOwn(schemas, name);
  if (schema === undefined) throw new Error(`The contract has no schema named ${name}.`);
  return schema;
}

function collect(schemas: NamedSchemas, root: Schema, branchesOf: (part: SchemaObject) => Schema[]): SchemaObject[] {
  const parts = new Set<SchemaObject>();
  const visit = (schema: Schema): void => {
    if (typeof schema === 'boolean' || parts.has(schema)) return;
    parts.add(schema);
    if (schema.$ref !== undefined) visit(resolve(schemas, schema.$ref));
    schema.allOf?.forEach(visit);
    branchesOf(schema).forEach(visit);
  };
  visit(root);
  return [...parts];
}

/** The schema and all that its `$ref` and `allOf` bring in: these apply to every value. */
export function partsOf(schemas: NamedSchemas, schema: Schema): SchemaObject[] {
  return collect(schemas, schema, () => []);
}

/** The parts, and those of every branch: these may apply to some value. */
export function possiblePartsOf(schemas: NamedSchemas, schema: Schema): SchemaObject[] {
  return collect(schemas, schema, (part) => [
    ...(part.anyOf ?? []),
    ...(part.oneOf ?? []),
    part.then ?? true,
    part.else ?? true,
    ...Object.values(part.dependentSchemas ?? {}),
  ]);
}

export function typeOf(value: unknown): TypeName {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'number';
  if (typeof value === 'bigint') return 'integer';
  if (typeof value === 'boolean') return 'boolean';
  return typeof value === 'string' ? 'string' : 'object';
}

function intersect(left: TypeName[] | undefined, right: TypeName[] | undefined): TypeName[] | undefined {
  if (!left || !right) return left ?? right;
  const admits = (types: TypeName[], type: TypeName): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'));
  return [...new Set([...left, ...right])].filter((type) => admits(left, type) && admits(right, type));
}

const knownTypes = new WeakMap<SchemaObject, TypeName[] | undefined>();

/** The types that a value may have, or `undefined` where the schema does not say. */
export function typesOf(schemas: NamedSchemas, schema: Schema): TypeName[] | undefined {
  if (typeof schema === 'boolean') return schema ? undefined : [];
  if (knownTypes.has(schema)) return knownTypes.get(schema);

  let types = schema.type;
  const values = 'const' in schema ? [schema.const] : schema.enum;
  if (values) types = intersect(types, [...new Set(values.map(typeOf))]);
  if (schema.$ref !== undefined) types = intersect(types, typesOf(schemas, resolve(schemas, schema.$ref)));
  for (const part of schema.allOf ?? []) types = intersect(types, typesOf(schemas, part));
  for (const branches of [schema.anyOf, schema.oneOf]) {
    const each = branches?.map((branch) => typesOf(schemas, branch));
    if (each?.every((branch) => branch !== undefined)) types = intersect(types, [...new Set(each.flat())]);
  }
  knownTypes.set(schema, types);
  return types;
}

/** One schema that demands all of these. */
export function allOf(schemas: Schema[]): Schema {
  return schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? true);
}

/** The listed properties of these parts, each with every schema that is given for it. */
export function propertiesOf(parts: SchemaObject[]): Map<string, Schema[]> {
  const properties = new Map<string, Schema[]>();
  for (const part of parts) {
    for (const [name, schema] of Object.entries(part.properties ?? {})) {
      properties.set(name, [...(properties.get(name) ?? []), schema]);
    }
  }
  return properties;
}

/** The parts that describe a property itself. They see through a union with null, which is how it is made nullable. */
export function annotatedPartsOf(schemas: NamedSchemas, schema: Schema): SchemaObject[] {
  return collect(schemas, schema, (part) => {
    const branches = (part.anyOf ?? part.oneOf ?? []).filter((branch) => typesOf(schemas, branch)?.join() !== 'null');
    return branches.length === 1 ? branches : [];
  });
}

/** Whether a property with this schema stays out: `readOnly` from requests, `writeOnly` from replies. */
export function isHidden(schemas: NamedSchemas, schema: Schema, direction: Direction): boolean {
  return annotatedPartsOf(schemas, schema).some((part) => (direction === 'request' ? part.readOnly : part.writeOnly));
}

/** The names of the properties that stay out, whichever of these parts says so. */
export function hiddenNamesOf(schemas: NamedSchemas, parts: SchemaObject[], direction: Direction): string[] {
  return [...propertiesOf(parts)]
    .filter(([, given]) => given.some((schema) => isHidden(schemas, schema, direction)))
    .map(([name]) => name);
}

/** The names that a schema may not demand: those that its parts hide, or that every branch of a union in them does. */
export function excusedNamesOf(schemas: NamedSchemas, schema: Schema, direction: Direction): string[] {
  const parts = partsOf(schemas, schema);
  const inEveryBranch = (branches: Schema[] = []): string[] => {
    const objects = branches.filter((branch) => typesOf(schemas, branch)?.includes('object') !== false);
    const [first = [], ...others] = objects.map((branch) =>
      hiddenNamesOf(schemas, partsOf(schemas, branch), direction),
    );
    return first.filter((name) => others.every((names) => names.includes(name)));
  };
  const fromUnions = parts.flatMap(({ anyOf, oneOf }) => [...inEveryBranch(anyOf), ...inEveryBranch(oneOf)]);
  return [...hiddenNamesOf(schemas, parts, direction), ...fromUnions];
}

/** Whether the value is a file when it travels in a form. */
export function isBinary(schemas: NamedSchemas, schema: Schema): boolean {
  return annotatedPartsOf(schemas, schema).some((part) => part.format === 'binary');
}
