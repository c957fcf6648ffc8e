/** Turns what a client or a seed file gives into a whole item. */
import type { Model, Schema } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { conform } from '../../schema/sample/conform.js';
import type { Random } from '../../schema/sample/random.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { appliedParts, isFields } from '../../schema/sample/sites.js';
import { allOf, hiddenNamesOf, possiblePartsOf, propertiesOf, typesOf } from '../../schema/structure.js';
import { type Collection, fieldsOf, wrapperOf } from '../collections.js';

export type Item = Record<string, unknown>;

const ID_TRIES = 200;

/** The schema of an item as a client sends it. */
export function sentSchemaOf(model: Model, { name, operations }: Collection): Schema {
  const schema = (operations.create ?? operations.replace)?.body?.content[0]?.schema ?? true;
  const wrapper = wrapperOf(model, schema, name);
  return wrapper === undefined ? schema : allOf(fieldsOf(model, schema).get(wrapper) ?? []);
}

/** The fields that a client can set when it makes an item. All others are the server's. */
export function writableFields(model: Model, collection: Collection): Set<string> {
  const item = sentSchemaOf(model, collection);
  const hidden = hiddenNamesOf(model.schemas, possiblePartsOf(model.schemas, item), 'request');
  return new Set([...fieldsOf(model, item).keys()].filter((field) => !hidden.includes(field)));
}

function idSchemas(model: Model, { itemSchema, idField, parameter }: Collection): Schema[] {
  const own = idField === undefined ? [] : (fieldsOf(model, itemSchema).get(idField)?.slice(0, 1) ?? []);
  const both = [...own, ...(parameter ? [parameter.schema] : [])];
  // A number may be declared as text in the path.
  return typesOf(model.schemas, allOf(both))?.length === 0 ? own : both;
}

/** Whole numbers count up, as in a database. `undefined` means that the schema has no ids left. */
export function newId(
  sampler: Sampler,
  collection: Collection,
  { taken, next }: { taken: ReadonlySet<string>; next: number },
  random: Random,
): unknown {
  const schema = sampler.conjunction(idSchemas(sampler.model, collection));
  if (!taken.has(String(next)) && sampler.judge.accepts(schema, next, 'reply')) return next;
  const name = collection.idField ?? 'id';
  for (let tries = 0; tries < ID_TRIES; tries++) {
    const named = tries < 20 ? name : 'id';
    const id = sampler.sample(schema, { direction: 'reply', random, examples: false, name: named });
    if (!taken.has(String(id))) return id;
  }
  return undefined;
}

/** Makes up the server's fields. A field that the client could have sent, and did not, stays empty if it may. */
export function completeItem(sampler: Sampler, collection: Collection, given: Item, random: Random): Item {
  const { model, judge } = sampler;
  const { itemSchema, name } = collection;
  const writable = writableFields(model, collection);
  const usual = sampler.sample(itemSchema, { direction: 'reply', random, name });
  const parts = appliedParts(sampler.viewpoint('reply'), [itemSchema], given);
  const filled = [...propertiesOf(parts)].flatMap(([field, schemas]) => {
    const schema = sampler.conjunction(schemas);
    if (Object.hasOwn(given, field)) return [[field, given[field]]];
    const fallback = judge.defaultOf(schema);
    if (fallback) return [[field, fallback.value]];
    const required = parts.some((part) => part.required?.includes(field));
    if (writable.has(field)) return required && judge.accepts(schema, null, 'reply') ? [[field, null]] : [];
    const made = isFields(usual) ? getOwn(usual, field) : undefined;
    return made === undefined ? [] : [[field, made]];
  });
  const whole = conform(sampler, [itemSchema], { ...Object.fromEntries(filled), ...given }, random, name);
  return isFields(whole) ? whole : given;
}
