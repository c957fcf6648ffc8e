import type { NamedSchemas, Schema, SchemaObject } from '../contract/model.js';
import { itemSchemas, propertySchemas } from './children.js';
import type { Loc } from './fault.js';
import { possiblePartsOf } from './structure.js';

/** Many documents do not mark their secrets, so a telling name counts too. */
const SECRET_NAME = /pass(?:word|phrase|wd|code)|secret|token|api.?key|authorization|session/i;
/** JSON or a form that was encoded twice arrives as one string, with its secrets inside. */
const HOLDS_FIELDS = /^\s*[[{]\s*["'{]|^[^\s=]+=[^=]/;
const LONGEST_INPUT = 64;

const knownParts = new WeakMap<SchemaObject, SchemaObject[]>();

function partsFor(schemas: NamedSchemas, schema: Schema): SchemaObject[] {
  if (typeof schema === 'boolean') return [];
  const parts = knownParts.get(schema) ?? possiblePartsOf(schemas, schema);
  knownParts.set(schema, parts);
  return parts;
}

/** Whether any schema that could apply along the path, in any branch, marks a secret. */
function isMarked(schemas: NamedSchemas, given: Schema[], path: Loc): boolean {
  const [only = true] = given;
  const parts =
    given.length > 1 ? [...new Set(given.flatMap((schema) => partsFor(schemas, schema)))] : partsFor(schemas, only);
  if (parts.some((part) => part.writeOnly || part.format === 'password')) return true;
  const [key, ...rest] = path;
  if (key === undefined) return false;
  return isMarked(schemas, typeof key === 'number' ? itemSchemas(parts, key) : propertySchemas(parts, key), rest);
}

/** The value, if a fault may repeat it. `root` is the schema at `loc`, and `path` leads on from there to the value. */
export function shownInput(schemas: NamedSchemas, root: Schema, loc: Loc, path: Loc, value: unknown): unknown {
  const isShort =
    typeof value === 'string'
      ? value.length <= LONGEST_INPUT && !HOLDS_FIELDS.test(value)
      : typeof value !== 'object' || value === null;
  if (!isShort || typeof value === 'bigint' || (typeof value === 'number' && Math.abs(value) >= 2 ** 53))
    return undefined;
  const isNamed = (key: string | number): boolean => typeof key === 'string' && SECRET_NAME.test(key);
  return loc.some(isNamed) || path.some(isNamed) || isMarked(schemas, [root], path) ? undefined : value;
}
