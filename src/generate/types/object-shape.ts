import type { NamedSchemas, Schema, SchemaObject } from '../../contract/model.js';
import { setOwn } from '../../contract/record.js';
import { allOf, hiddenNamesOf, partsOf, possiblePartsOf, propertiesOf } from '../../schema/structure.js';
import { docComment } from '../source-text.js';
import { isPlain, NEVER, type Shape, UNDEFINED, UNKNOWN, union } from './shape.js';
import type { View } from './view.js';

/** The parts of one schema, by where they are written. */
export interface Layers {
  /** Written in place: the schema and its `allOf`. */
  own: SchemaObject[];
  /** Those, and what their `$ref`s bring in, which has a named type. */
  parts: SchemaObject[];
  /** For a branch, the parts around its union. */
  outer: SchemaObject[];
}

export interface ObjectContext {
  schemas: NamedSchemas;
  view: View;
  shapeOf(schema: Schema): Shape;
  /** For a schema that is written elsewhere, and so may contain the one at hand. */
  borrow(schema: Schema): Shape;
  /** Whether a request that lacks the property is given a default. */
  isFilled(given: Schema[]): boolean;
}

export function describesObject(part: SchemaObject): boolean {
  return Boolean(part.properties || part.required || part.patternProperties) || part.additionalProperties !== undefined;
}

export function hiddenIn({ schemas, view }: ObjectContext, parts: SchemaObject[]): string[] {
  if (view.side === 'written') return [];
  return hiddenNamesOf(schemas, parts, view.side === 'input' || view.side === 'parsed' ? 'request' : 'reply');
}

function requiredIn(parts: SchemaObject[]): Set<string> {
  return new Set(parts.flatMap((part) => part.required ?? []));
}

function commentOn(given: Schema[]): string {
  return docComment(Object.assign({}, ...given, { title: undefined }));
}

/** The properties that only a condition brings in. The filter keeps them, so the type has them too. */
function conditionalProperties(schemas: NamedSchemas, own: SchemaObject[]): Map<string, Schema[]> {
  const conditionals = own.flatMap((part) => [part.then, part.else, ...Object.values(part.dependentSchemas ?? {})]);
  const properties = propertiesOf(conditionals.flatMap((schema) => possiblePartsOf(schemas, schema ?? true)));
  const tested = own.flatMap((part) => [
    ...propertiesOf(possiblePartsOf(schemas, part.if ?? true)).keys(),
    ...Object.entries(part.dependentRequired ?? {}).flat(2),
  ]);
  for (const name of tested) properties.set(name, [true]);
  return properties;
}

/** The values of the properties that are not listed, or `undefined` where the schema is silent on them. */
function othersOf(own: SchemaObject[], context: ObjectContext): Shape | undefined {
  const given = own.flatMap((part) => [
    part.additionalProperties ?? part.unevaluatedProperties ?? [],
    Object.values(part.patternProperties ?? {}),
  ]);
  const schemas = given.flat();
  return schemas.length > 0 ? union(schemas.map(context.shapeOf)) : undefined;
}

/** What a schema's own parts say of an object, or `undefined` if they add nothing to its other types. */
export function objectShape({ own, parts, outer }: Layers, context: ObjectContext): Shape | undefined {
  const { schemas, view } = context;
  const applying = [...outer, ...parts];
  const listed = propertiesOf(applying);
  const hidden = new Set(hiddenIn(context, applying));
  const required = requiredIn(applying);
  const shape = { type: 'object' as const, properties: {} as Record<string, Shape>, required: [] as string[] };
  const values: Shape[] = [];

  const add = (name: string, value: Shape, isThere: boolean, given: Schema[]): void => {
    if (hidden.has(name) && view.side !== 'reply') return;
    const demanded = isThere && !hidden.has(name);
    const type = demanded ? value : union([value, UNDEFINED]);
    if (demanded) shape.required.push(name);
    values.push(type);
    setOwn(shape.properties, name, { ...type, 'x-comment': () => commentOn(given) });
  };

  for (const [name, given] of propertiesOf(own)) {
    const isThere = required.has(name) || (view.side === 'parsed' && context.isFilled(listed.get(name) ?? []));
    add(name, context.shapeOf(allOf(given)), isThere, given);
  }

  const possible = [...outer, ...possiblePartsOf(schemas, own[0] ?? true)];
  const named = parts.filter((part) => !own.includes(part));
  const alreadyRequired = requiredIn(named);
  const others = othersOf(own, context);
  for (const name of requiredIn(own)) {
    if (Object.hasOwn(shape.properties, name) || hidden.has(name)) continue;
    if (alreadyRequired.has(name) && propertiesOf(named).has(name)) continue;
    if (!listed.has(name) && hiddenIn(context, possible).includes(name)) continue;
    const given = listed.get(name) ?? [{ anyOf: propertiesOf(possible).get(name) ?? [true] }];
    const value = context.borrow(allOf(given));
    add(name, value === UNKNOWN && others && others !== NEVER ? others : value, true, given);
  }

  for (const [name, given] of conditionalProperties(schemas, own)) {
    if (listed.has(name) || Object.hasOwn(shape.properties, name)) continue;
    if (hiddenIn(context, [{ properties: { [name]: allOf(given) } }]).length > 0) hidden.add(name);
    add(name, context.borrow({ anyOf: given }), false, given);
  }

  const isListing = possible.some((part) => Object.keys(part.properties ?? {}).length > 0);
  if (isListing && (others === undefined || others === NEVER)) return values.length > 0 ? shape : undefined;
  if (others === undefined && values.length === 0 && named.length > 0) return undefined;
  // TypeScript holds the listed properties to the index signature too.
  const hasMore = [...propertiesOf(possible).keys()].some(
    (name) => !Object.hasOwn(shape.properties, name) && !hidden.has(name),
  );
  const isExact = others && !hasMore && values.every(isPlain);
  return { ...shape, additionalProperties: isExact ? union([others, ...values]) : UNKNOWN };
}

/** The properties of a named schema that only the parts around its `$ref` hide. */
export function hiddenFromOutside(target: Schema, applying: SchemaObject[], context: ObjectContext): string[] {
  const parts = partsOf(context.schemas, target);
  if (applying.every((part) => !part.properties || parts.includes(part))) return [];
  // `Omit` would flatten a union or an index signature.
  if (parts.some((part) => part.anyOf ?? part.oneOf ?? part.additionalProperties ?? part.patternProperties)) return [];
  const [listed, hiddenThere] = [propertiesOf(parts), hiddenIn(context, parts)];
  return hiddenIn(context, applying).filter((name) => listed.has(name) && !hiddenThere.includes(name));
}
