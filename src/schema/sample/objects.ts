import type { Schema, SchemaObject } from '../../contract/model.js';
import { getOwn, setOwn } from '../../contract/record.js';
import { propertySchemas } from '../children.js';
import { hiddenNamesOf, partsOf, propertiesOf } from '../structure.js';
import { sizeBounds, valuesOf } from './bounds.js';
import { type Drawing, Impossible, inside, type Place, type Shape } from './drawing.js';
import { noun } from './vocabulary.js';

/** The names, and every name that `dependentRequired` brings along with them. */
function withDependents(parts: SchemaObject[], names: string[]): Set<string> {
  const all = new Set(names);
  for (const name of all) {
    for (const dependent of parts.flatMap((part) => getOwn(part.dependentRequired, name) ?? [])) all.add(dependent);
  }
  return all;
}

/** A name for a field that no schema lists. */
function inventName(drawing: Drawing, parts: SchemaObject[], place: Place, taken: number): unknown {
  const patterns = valuesOf(parts, 'patternProperties').flatMap(Object.keys);
  const rules: Schema[] = valuesOf(parts, 'propertyNames');
  if (patterns.length > 0) rules.push({ pattern: drawing.random.pick(patterns) });
  if (rules.length === 0) return `${noun(drawing.random)}${taken < 3 ? '' : taken}`;
  return drawing.draw([STRING, ...rules], { ...inside(place, 'tag'), examples: false, attempt: Math.min(taken, 3) });
}

const STRING: Schema = { type: ['string'] };

/** Where every field is optional, only a field that a rival refuses can tell two branches apart. */
function spoilers(drawing: Drawing, { parts, rivals }: Shape): [string, Schema[]][] {
  const own = propertiesOf(parts);
  return rivals.flatMap((rival): [string, Schema[]][] => {
    const fields = [...propertiesOf(partsOf(drawing.schemas, rival))];
    if (fields.length === 0) return [];
    const shared = fields.filter(([name]) => own.has(name));
    const [name, schemas] = drawing.random.pick(shared.length > 0 && drawing.random.chance(0.5) ? shared : fields);
    return [[name, [{ not: { allOf: schemas } }]]];
  });
}

export function drawObject(drawing: Drawing, shape: Shape, place: Place): unknown {
  const { random, schemas, direction } = drawing;
  const { parts, rivals } = shape;
  const bounds = sizeBounds(parts, 'Properties');
  const hidden = new Set(hiddenNamesOf(schemas, parts, direction));
  const listed = [...propertiesOf(parts).keys()];
  const required = withDependents(parts, valuesOf(parts, 'required').flat());
  const spoiling = new Map(place.attempt >= 8 ? spoilers(drawing, shape) : []);
  const fields = new Map<string, unknown>();

  const add = (name: string): Impossible | undefined => {
    const names = [...withDependents(parts, [name])].filter((each) => !fields.has(each) && !hidden.has(each));
    if (!required.has(name) && fields.size + names.length > bounds.highest) return undefined;
    const values = names.map((each) =>
      drawing.draw([...propertySchemas(parts, each), ...(spoiling.get(each) ?? [])], inside(place, each)),
    );
    const failure = values.find((value) => value instanceof Impossible);
    if (failure) return failure;
    for (const [index, each] of names.entries()) fields.set(each, values[index]);
    return undefined;
  };

  for (const name of required) {
    const failure = add(name);
    if (failure) return failure;
  }
  for (const name of spoiling.keys()) add(name);

  // A field that a rival demands would make the rival match too.
  const risky = new Set(rivals.flatMap((rival) => valuesOf(partsOf(schemas, rival), 'required').flat()));
  for (const name of listed) {
    if (place.attempt % 2 === 1 && risky.has(name)) continue;
    if (place.fullness === 'all' || (place.fullness === 'some' && random.chance(0.6))) add(name);
  }
  for (const name of random.shuffle(listed)) if (fields.size < bounds.lowest) add(name);

  const isMap = listed.length === 0 && parts.some((part) => part.patternProperties || part.additionalProperties);
  const size = Math.max(bounds.lowest, isMap && place.fullness !== 'none' ? 1 : 0);
  for (let tries = 0; fields.size < size && tries < 10 + Math.min(size, 1000) * 4; tries++) {
    const name = inventName(drawing, parts, place, tries);
    if (typeof name === 'string') add(name);
  }

  const object: Record<string, unknown> = {};
  for (const name of new Set([...listed, ...fields.keys()]))
    if (fields.has(name)) setOwn(object, name, fields.get(name));
  return object;
}
