import { isDeepStrictEqual } from 'node:util';
import type { Schema, SchemaObject } from '../../contract/model.js';
import { itemSchemas } from '../children.js';
import { clamp, sizeBounds, valuesOf } from './bounds.js';
import { type Drawing, Impossible, inside, LARGEST_SIZE, type Place } from './drawing.js';

const DISTINCT_TRIES = 40;

function usualLength({ random }: Drawing, parts: SchemaObject[], place: Place): number {
  const tuple = Math.max(0, ...valuesOf(parts, 'prefixItems').map((items) => items.length));
  if (place.attempt > 2) return random.integer(0, place.attempt);
  if (place.fullness === 'none') return 0;
  if (tuple > 0) return tuple;
  return place.fullness === 'some' ? random.integer(1, 3) : place.loc.length < 2 ? 2 : 1;
}

/** Repeats are avoided even where they are allowed, because real lists seldom have them. */
function drawItem(drawing: Drawing, schemas: Schema[], place: Place, items: unknown[], unique: boolean): unknown {
  for (let tries = 0; tries < DISTINCT_TRIES; tries++) {
    const fullness = tries > 1 ? 'some' : place.fullness;
    const examples = place.examples && tries === 0;
    const item = drawing.draw(schemas, { ...inside(place, items.length), examples, fullness, attempt: tries >> 2 });
    const rivals = unique ? items : items.slice(-3);
    if (!rivals.some((other) => isDeepStrictEqual(other, item)) || (!unique && tries > 0)) return item;
  }
  return new Impossible(place.loc, `no more than ${items.length} different items were found`);
}

export function drawArray(drawing: Drawing, parts: SchemaObject[], place: Place): unknown {
  const bounds = sizeBounds(parts, 'Items');
  const demands = parts.flatMap(({ contains, minContains = 1 }) =>
    contains === undefined ? [] : Array<Schema>(Math.min(minContains, LARGEST_SIZE)).fill(contains),
  );
  const most = Math.min(bounds.highest, LARGEST_SIZE);
  if (bounds.lowest > most) {
    return new Impossible(place.loc, `it needs at least ${bounds.lowest} items, and may have at most ${most}`);
  }
  const length = clamp(Math.max(usualLength(drawing, parts, place), demands.length), bounds);
  const unique = parts.some((part) => part.uniqueItems);
  const capped = parts.flatMap(({ contains, maxContains }) => (maxContains === undefined ? [] : (contains ?? [])));
  const items: unknown[] = [];
  while (items.length < length) {
    // The last items meet `contains`, because the first may be taken by `prefixItems`.
    const demand = demands[length - 1 - items.length];
    const extra = demand === undefined ? capped.map((not) => ({ not })) : [demand];
    const schemas = [...itemSchemas(parts, items.length), ...extra];
    // Examples would make every item alike.
    const item = drawItem(
      drawing,
      schemas,
      { ...place, examples: place.examples && items.length === 0 },
      items,
      unique,
    );
    if (item instanceof Impossible) return items.length >= bounds.lowest ? items : item;
    items.push(item);
  }
  return items;
}
