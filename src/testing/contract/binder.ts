/** Puts ids that exist in place of made-up ones. */
import type { Operation, Schema } from '../../contract/model.js';
import { getOwn, setOwn } from '../../contract/record.js';
import { outlineOf, placeholdersOf } from '../../mock/collections.js';
import { plainName } from '../../mock/names.js';
import { itemSchemas, propertySchemas } from '../../schema/children.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { appliedParts, isFields } from '../../schema/sample/sites.js';
import { type Kind, type Ledger, pathValues, prefixesOf } from './ledger.js';
import type { TestRequest } from './options.js';
import { faultsOf } from './requests.js';
import { slotsOf, travels, valueIn, withValue } from './slots.js';

export interface Supply {
  sampler: Sampler;
  ledger: Ledger;
  fixtures: Record<string, unknown>;
  /** A resource of this kind, made anew if `fresh` and if that can be done. */
  obtain(kind: Kind, fresh: boolean): Promise<unknown[] | undefined>;
}

export const isSafe = ({ method }: Operation): boolean => ['GET', 'HEAD', 'OPTIONS', 'QUERY'].includes(method);

async function fixtureFor({ fixtures }: Supply, name: string): Promise<unknown> {
  const fixture = getOwn(fixtures, name);
  return typeof fixture === 'function' ? fixture() : fixture;
}

/** An id may be a number in one place and text in another. */
function fitting({ sampler }: Supply, schema: Schema, id: unknown): unknown {
  if (id === undefined) return undefined;
  const forms = [id, ...(typeof id === 'object' ? [] : [String(id), Number(id)])];
  return forms.find((form) => !Number.isNaN(form) && sampler.judge.accepts(schema, form, 'request'));
}

async function bindValue(
  supply: Supply,
  given: Schema[],
  value: unknown,
  name: string,
  fresh: boolean,
): Promise<unknown> {
  const { sampler, ledger } = supply;
  const fixture = fitting(supply, sampler.conjunction(given), await fixtureFor(supply, name));
  if (fixture !== undefined) return fixture;
  if (!Array.isArray(value) && !isFields(value)) {
    const plain = plainName(name).replace(/ids$/, 'id');
    const kind = [...ledger.kinds.values()].find(({ names }) => names.includes(plain));
    const id = kind && value !== null ? (await supply.obtain(kind, fresh))?.at(-1) : undefined;
    return fitting(supply, sampler.conjunction(given), id) ?? value;
  }
  const parts = appliedParts(sampler.viewpoint('request'), given, value);
  if (Array.isArray(value)) {
    const items: unknown[] = [];
    for (const item of value) items.push(await bindValue(supply, itemSchemas(parts, items.length), item, name, fresh));
    return items;
  }
  const fields: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(value)) {
    setOwn(fields, key, await bindValue(supply, propertySchemas(parts, key), field, key, fresh));
  }
  return fields;
}

/** The values for as many of the path's parameters as the innermost known resource gives. */
async function pathIds(supply: Supply, operation: Operation): Promise<unknown[]> {
  const written = isSafe(operation) && supply.ledger.written.get(outlineOf(operation.path));
  if (written) return written;
  const names = placeholdersOf(operation.path);
  for (const outline of prefixesOf(operation.path).reverse()) {
    const kind = supply.ledger.kinds.get(outline);
    if (Object.hasOwn(supply.fixtures, names[placeholdersOf(outline).length - 1] ?? '')) break;
    const values = kind && (await supply.obtain(kind, !isSafe(operation)));
    if (values) return values;
  }
  return [];
}

/** In its own request, a resource's id is the one in the path, or for a new resource, one that is not taken. */
function withOwnIds(supply: Supply, operation: Operation, ids: unknown[]): Supply {
  const { sampler, ledger, fixtures } = supply;
  const obtain: Supply['obtain'] = async (kind, fresh) => {
    const depth = placeholdersOf(kind.outline).length;
    if (prefixesOf(operation.path).includes(kind.outline) && depth <= ids.length) return ids.slice(0, depth);
    return kind.makers.includes(operation) ? undefined : supply.obtain(kind, fresh);
  };
  return { sampler, ledger, fixtures, obtain };
}

/** A request that changes something gets resources of its own, so that no test depends on those before it. */
export async function bind(supply: Supply, operation: Operation, made: TestRequest): Promise<TestRequest> {
  const ids = await pathIds(supply, operation);
  const names = placeholdersOf(operation.path);
  const link = supply.ledger.linked.get(operation.id);
  let request = made;
  for (const slot of slotsOf(operation, made.contentType)) {
    const { name, schema, parameter } = slot;
    const value = valueIn(made, slot);
    let bound: unknown;
    if (parameter?.in === 'path') {
      const id =
        (await fixtureFor(supply, name)) ?? ids[names.indexOf(name)] ?? supply.ledger.seen.get(plainName(name));
      bound = fitting(supply, schema, id);
    } else {
      const linked = parameter
        ? link?.parameters.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1]
        : link?.body;
      bound = fitting(supply, schema, linked);
      if (value !== undefined)
        bound ??= await bindValue(withOwnIds(supply, operation, ids), [schema], value, name, !isSafe(operation));
    }
    const sendable = parameter === undefined || parameter.in === 'path' || travels(slot, bound);
    if (bound !== undefined && sendable && supply.sampler.judge.accepts(schema, bound, 'request'))
      request = withValue(request, slot.loc, bound);
  }
  return withPathId(supply, operation, request);
}

/** A body that repeats the item's `id` agrees with the path. */
function withPathId({ sampler }: Supply, operation: Operation, request: TestRequest): TestRequest {
  const id = outlineOf(operation.path).endsWith('/{}') ? pathValues(operation, request).at(-1) : undefined;
  if (id === undefined || !isFields(request.body) || !Object.hasOwn(request.body, 'id')) return request;
  const agreed = withValue(request, ['body', 'id'], id);
  return faultsOf(sampler, operation, agreed).length === 0 ? agreed : request;
}
