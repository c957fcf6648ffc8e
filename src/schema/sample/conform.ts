import type { Schema } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { itemSchemas, propertySchemas } from '../children.js';
import { allOf, partsOf } from '../structure.js';
import { valuesOf } from './bounds.js';
import type { Random } from './random.js';
import type { Sampler } from './sampler.js';
import { appliedParts, isFields } from './sites.js';

/** The choices that a union offers, each with what applies beside it; or the schema alone. */
function readingsOf(sampler: Sampler, given: Schema[]): Schema[][] {
  const parts = partsOf(sampler.model.schemas, allOf(given));
  const branches = [...valuesOf(parts, 'oneOf'), ...valuesOf(parts, 'anyOf')][0];
  return branches ? branches.map((branch) => [...given, branch]) : [given];
}

function mend(sampler: Sampler, given: Schema[], value: unknown, random: Random, name: string): unknown {
  const parts = appliedParts(sampler.viewpoint('reply'), given, value);
  if (Array.isArray(value))
    return value.map((item, index) => conform(sampler, itemSchemas(parts, index), item, random, name));
  if (!isFields(value)) return value;
  const names = new Set([...Object.keys(value), ...valuesOf(parts, 'required').flat()]);
  const required = valuesOf(parts, 'required').flat();
  const entries = [...names].flatMap((field) => {
    const schemas = propertySchemas(parts, field);
    const present = getOwn(value, field);
    const refused = schemas.includes(false) || (present === null && !accepts(sampler, schemas, null));
    return refused && !required.includes(field) ? [] : [[field, conform(sampler, schemas, present, random, field)]];
  });
  return Object.fromEntries(entries);
}

function accepts(sampler: Sampler, given: Schema[], value: unknown): boolean {
  return value !== undefined && sampler.judge.accepts(sampler.conjunction(given), value, 'reply');
}

function keptFields(before: unknown, after: unknown): number {
  if (!isFields(before) || !isFields(after)) return 0;
  const kept = Object.keys(before).filter((name) => getOwn(after, name) === before[name]).length;
  return kept - Object.keys(after).length / 1000;
}

/** The nearest value to this one that a reply may hold: what fits is kept, and what is missing or wrong is made up. */
export function conform(sampler: Sampler, given: Schema[], value: unknown, random: Random, name = ''): unknown {
  if (accepts(sampler, given, value)) return value;
  const [best] = readingsOf(sampler, given)
    .map((reading) => mend(sampler, reading, value, random, name))
    .filter((mended) => accepts(sampler, given, mended))
    .sort((left, right) => keptFields(value, right) - keptFields(value, left));
  if (best !== undefined) return best;
  const converted =
    typeof value === 'number' || typeof value === 'bigint' ? String(value) : Number(value || Number.NaN);
  if (typeof value !== 'object' && !Number.isNaN(converted) && accepts(sampler, given, converted)) return converted;
  // An example would be the same in every item of a list.
  return sampler.sample(sampler.conjunction(given), { direction: 'reply', random, name, examples: false });
}
