/** Walks a value beside its schema. */
import type { NamedSchemas, Schema, SchemaObject } from '../../contract/model.js';
import { getOwn, isRecord, mapValues } from '../../contract/record.js';
import { itemSchemas, propertySchemas } from '../children.js';
import type { Loc } from '../fault.js';
import type { Judge } from '../judge.js';
import { type Direction, hiddenNamesOf, resolve } from '../structure.js';

export interface Viewpoint {
  schemas: NamedSchemas;
  judge: Judge;
  direction: Direction;
}

/** One value within a whole, with the constraints that apply to it. */
export interface Site {
  loc: Loc;
  value: unknown;
  parts: SchemaObject[];
}

/** A plain object, as opposed to a list, a file, bytes or a date. */
export function isFields(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(Symbol.toStringTag in value) && !(value instanceof Date);
}

/** The parts that always apply, and those of the branches that this value takes. */
export function appliedParts(
  { schemas, judge, direction }: Viewpoint,
  given: Schema[],
  value: unknown,
): SchemaObject[] {
  const parts = new Set<SchemaObject>();
  const matches = (schema: Schema): boolean => judge.accepts(schema, value, direction);
  const queue = [...given];
  for (const part of queue) {
    if (typeof part === 'boolean' || parts.has(part)) continue;
    parts.add(part);
    const tag = part.discriminator && isFields(value) ? getOwn(value, part.discriminator.propertyName) : undefined;
    const tagged = part.oneOf?.[getOwn(part.discriminator?.mapping, String(tag)) ?? -1];
    queue.push(
      part.$ref === undefined ? true : resolve(schemas, part.$ref),
      ...(part.allOf ?? []),
      part.anyOf?.find(matches) ?? true,
      tagged ?? part.oneOf?.find(matches) ?? true,
      (part.if === undefined ? true : matches(part.if) ? part.then : part.else) ?? true,
    );
  }
  return [...parts];
}

/** Outer values come first. Of an array, only the first item is entered, since the others are much the same. */
export function sitesOf(viewpoint: Viewpoint, schema: Schema, root: unknown): Site[] {
  const sites: Site[] = [];
  const queue: [Loc, Schema[], unknown][] = [[[], [schema], root]];
  for (const [loc, given, value] of queue) {
    const parts = appliedParts(viewpoint, given, value);
    sites.push({ loc, value, parts });
    if (Array.isArray(value) && value.length > 0) queue.push([[...loc, 0], itemSchemas(parts, 0), value[0]]);
    if (!isFields(value)) continue;
    for (const [name, field] of Object.entries(value))
      queue.push([[...loc, name], propertySchemas(parts, name), field]);
  }
  return sites;
}

/** A copy without its `readOnly` fields for a request, or without its `writeOnly` ones for a reply. */
export function withoutHidden(viewpoint: Viewpoint, given: Schema[], value: unknown): unknown {
  if (!Array.isArray(value) && !isFields(value)) return value;
  const parts = appliedParts(viewpoint, given, value);
  if (Array.isArray(value))
    return value.map((item, index) => withoutHidden(viewpoint, itemSchemas(parts, index), item));
  const hidden = hiddenNamesOf(viewpoint.schemas, parts, viewpoint.direction);
  const shown = Object.fromEntries(Object.entries(value).filter(([name]) => !hidden.includes(name)));
  return mapValues(shown, (field, name) => withoutHidden(viewpoint, propertySchemas(parts, name), field));
}

/** A copy with one value replaced, or removed if `replacement` is `undefined`. */
export function replaceAt(root: unknown, [step, ...rest]: Loc, replacement: unknown): unknown {
  if (step === undefined) return replacement;
  if (Array.isArray(root)) {
    const item = replaceAt(root[Number(step)], rest, replacement);
    return root.toSpliced(Number(step), 1, ...(item === undefined ? [] : [item]));
  }
  const fields = isFields(root) ? root : {};
  const changed = { ...fields, [step]: replaceAt(getOwn(fields, String(step)), rest, replacement) };
  return Object.fromEntries(Object.entries(changed).filter(([, field]) => field !== undefined));
}

export function valueAt(root: unknown, loc: Loc): unknown {
  return loc.reduce<unknown>((value, step) => {
    if (Array.isArray(value)) return value[Number(step)];
    return isFields(value) ? getOwn(value, String(step)) : undefined;
  }, root);
}
