import type { NamedSchemas, Schema, SchemaObject } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { allOf, type Direction, hiddenNamesOf, partsOf, possiblePartsOf, propertiesOf, typesOf } from './structure.js';

export interface Union {
  keyword: 'anyOf' | 'oneOf';
  branches: Schema[];
  /** Set where one property tells the branches for objects apart, so that only one need be tried. */
  tag: Tag | undefined;
}

export interface Tag {
  name: string;
  branches: ReadonlyMap<string, number>;
  fallback: number | undefined;
}

/** The index of the branch that an object's tag names. */
export function branchFor(tag: Tag, object: Record<string, unknown>): number | undefined {
  const value = tag.name in Object.prototype ? getOwn(object, tag.name) : object[tag.name];
  if (value === undefined || (typeof value === 'object' && value !== null)) return tag.fallback;
  return tag.branches.get(String(value)) ?? tag.fallback;
}

/** Each branch together with what the parts around its union demand of every value. */
export function joinedBranches(parts: SchemaObject[], { branches }: Union): Schema[] {
  const shared = parts.map(({ $ref, allOf, anyOf, oneOf, discriminator, ...rest }): Schema => rest);
  return branches.map((branch) => allOf([...shared, branch]));
}

/** The scalars that a required property must be one of. */
function tagValues(schemas: NamedSchemas, parts: SchemaObject[], name: string): unknown[] | undefined {
  if (!parts.some((part) => part.required?.includes(name))) return undefined;
  return (propertiesOf(parts).get(name) ?? [])
    .flatMap((schema) => partsOf(schemas, schema))
    .map((part) => ('const' in part ? [part.const] : part.enum))
    .find((values) => values?.every((value) => typeof value !== 'object'));
}

/** Most unions have a tag without saying so: a required property with other constants in every branch. */
function inferTag(schemas: NamedSchemas, branches: Schema[], hidden: string[]): Tag | undefined {
  const objects = branches.flatMap((branch, index) =>
    typesOf(schemas, branch)?.includes('object') === false ? [] : [{ index, parts: partsOf(schemas, branch) }],
  );
  if (objects.length < 2) return undefined;
  for (const name of objects[0]?.parts.flatMap((part) => part.required ?? []) ?? []) {
    const found = new Map<string, number>();
    const tellsApart = objects.every(({ index, parts }) => {
      const values = tagValues(schemas, parts, name)?.map(String);
      if (!values || values.some((value) => found.has(value))) return false;
      for (const value of values) found.set(value, index);
      return true;
    });
    if (tellsApart && !hidden.includes(name)) return { name, branches: found, fallback: undefined };
  }
  return undefined;
}

function findUnions(schemas: NamedSchemas, part: SchemaObject, direction: Direction): Union[] {
  const hidden = hiddenNamesOf(schemas, possiblePartsOf(schemas, part), direction);
  return (['anyOf', 'oneOf'] as const).flatMap((keyword) => {
    const branches = part[keyword];
    if (!branches) return [];
    const given = keyword === 'oneOf' ? part.discriminator : undefined;
    // A tag that never travels in this direction cannot choose.
    const tag =
      given && !hidden.includes(given.propertyName)
        ? { name: given.propertyName, branches: new Map(Object.entries(given.mapping)), fallback: given.fallback }
        : inferTag(schemas, branches, hidden);
    return [{ keyword, branches, tag }];
  });
}

const known = { request: new WeakMap<SchemaObject, Union[]>(), reply: new WeakMap<SchemaObject, Union[]>() };

/** The `anyOf` and `oneOf` that stand in this very schema. */
export function unionsOf(schemas: NamedSchemas, part: SchemaObject, direction: Direction): Union[] {
  if (!part.anyOf && !part.oneOf) return [];
  const unions = known[direction].get(part) ?? findUnions(schemas, part, direction);
  known[direction].set(part, unions);
  return unions;
}
