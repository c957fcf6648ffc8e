/** What an object's shape says about one property, and about those it does not name. */
import type { Schema, SchemaObject } from '../../contract/model.js';
import { compilePattern } from '../../contract/pattern.js';
import { getOwn } from '../../contract/record.js';
import { type Direction, isHidden, possiblePartsOf } from '../../schema/structure.js';
import { allowance, descend, gap, type Need, originOf, type Question } from './question.js';
import { isEmpty, type Shape } from './shape.js';

export interface Member {
  /** Every schema that applies to it, whether by name, by pattern or as an extra. */
  schemas: Schema[];
  /** Its schema under `properties`, and the part that lists it. */
  listing: { owner: SchemaObject; schema: Schema } | undefined;
  /** Listed, required, or mentioned by a condition. */
  named: boolean;
  required: boolean;
  hidden: boolean;
}

export function namesIn(parts: SchemaObject[]): Set<string> {
  return new Set(parts.flatMap((part) => [...Object.keys(part.properties ?? {}), ...(part.required ?? [])]));
}

/** An object that lists no properties is a free-form map, in which any name may be in use. */
export function isFreeForm({ parts }: Shape): boolean {
  return !parts.some((part) => Object.keys(part.properties ?? {}).length > 0);
}

function conditionalPartsOf({ side, parts }: Shape): SchemaObject[] {
  return parts
    .flatMap((part) => [part.then, part.else, ...Object.values(part.dependentSchemas ?? {})])
    .flatMap((schema) => (schema === undefined ? [] : possiblePartsOf(side.schemas, schema)));
}

/** The schemas for some name, where `declared` gives those that a part has for it by name or pattern. */
function applicable(shape: Shape, declared: (part: SchemaObject) => Schema[]): Schema[] {
  const evaluates = (part: SchemaObject): boolean =>
    (declared(part).length > 0 || part.additionalProperties !== undefined) &&
    (shape.parts.includes(part) || conditionalPartsOf(shape).includes(part));
  return shape.parts.flatMap((part) => {
    const own = declared(part);
    if (own.length > 0) return own;
    if (part.additionalProperties !== undefined) return [part.additionalProperties];
    if (part.unevaluatedProperties === undefined) return [];
    return possiblePartsOf(shape.side.schemas, part).some(evaluates) ? [] : [part.unevaluatedProperties];
  });
}

/** Without a direction, nothing is hidden. */
export function memberOf(shape: Shape, name: string, direction?: Direction): Member {
  const listings = shape.parts.flatMap((owner) => {
    const schema = getOwn(owner.properties, name);
    return schema === undefined ? [] : [{ owner, schema }];
  });
  const schemas = applicable(shape, (part) => [
    ...listings.filter(({ owner }) => owner === part).map(({ schema }) => schema),
    ...Object.entries(part.patternProperties ?? {}).flatMap(([pattern, schema]) =>
      compilePattern(pattern).test(name) ? [schema] : [],
    ),
  ]);
  const hidden = listings.some(({ schema }) => direction && isHidden(shape.side.schemas, schema, direction));
  const required = shape.parts.some((part) => part.required?.includes(name));
  const named = listings.length > 0 || required || namesIn(conditionalPartsOf(shape)).has(name);
  return { schemas, listing: listings[0], named, required: required && !hidden, hidden };
}

/** The shape of the unnamed properties that match this pattern, or that match none. */
export function restOf(shape: Shape, pattern?: string): Shape {
  const declared = (part: SchemaObject): Schema[] => {
    const schema = pattern === undefined ? undefined : getOwn(part.patternProperties, pattern);
    return schema === undefined ? [] : [schema];
  };
  return shape.side.shapeOf(applicable(shape, declared));
}

export function restNeed(question: Question, noun: 'items' | 'properties', inner: Shape, outer: Shape): Need {
  if (!isEmpty(outer) || isEmpty(inner)) return descend(question, noun === 'items' ? '[]' : '.*', inner, outer);
  return gap({
    code: 'extra-members-changed',
    message: `Extra ${noun} are ${allowance(question)}.`,
    origin:
      noun === 'items'
        ? originOf(question, 'items', 'unevaluatedItems')
        : originOf(question, 'additionalProperties', 'unevaluatedProperties'),
  });
}
