/** Infers resources from paths: `/products` and `/products/{id}` are a collection and its items. */
import type { Media, Model, Operation, Parameter, Schema } from '../contract/model.js';
import { responseFor } from '../http/responses.js';
import { wordsOf } from '../schema/sample/natural-text.js';
import { allOf, possiblePartsOf, propertiesOf, typesOf } from '../schema/structure.js';
import { findName, plainName, singularsOf } from './names.js';
import { usualStatus } from './samples.js';

export type Role = 'list' | 'create' | 'read' | 'replace' | 'update' | 'remove';

export interface Collection {
  /** The template, such as `/products/{product_id}/reviews`. */
  path: string;
  /** The last fixed segment. */
  name: string;
  operations: Partial<Record<Role, Operation>>;
  /** The parameter that names an item, if items have a path. */
  parameter: Parameter | undefined;
  /** The field that holds that name, if items have one. */
  idField: string | undefined;
  itemSchema: Schema;
}

const OF_COLLECTION = new Map<string, Role>([
  ['GET', 'list'],
  ['POST', 'create'],
]);
const OF_ITEM = new Map<string, Role>([
  ['GET', 'read'],
  ['PUT', 'replace'],
  ['PATCH', 'update'],
  ['DELETE', 'remove'],
]);
const ANY_OBJECT: Schema = { type: ['object'] };
const LIST_FIELDS = ['items', 'data', 'results', 'entries', 'records', 'content', 'values', 'value', 'result', 'list'];

/** A path without its parameters' names or a last slash, so that differently spelt templates compare equal. */
export const outlineOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');

export const placeholdersOf = (path: string): string[] =>
  [...path.matchAll(/\{([^}]*)\}/g)].map(([, name = '']) => name);

/** The fields that a value may have, whichever branch it takes. */
export function fieldsOf(model: Model, schema: Schema): Map<string, Schema[]> {
  return propertiesOf(possiblePartsOf(model.schemas, schema));
}

const isOf = (model: Model, schema: Schema, type: 'array' | 'object'): boolean =>
  typesOf(model.schemas, schema)?.includes(type) ??
  possiblePartsOf(model.schemas, schema).some((part) => (type === 'array' ? part.items : part.properties));

export function jsonReplyOf(operation: Operation | undefined): Media | undefined {
  return operation && responseFor(operation, usualStatus(operation))?.content.find(({ kind }) => kind === 'json');
}

/** The field of an envelope that holds the one item, as in `{ data: {...} }` or `{ article: {...} }`. */
export function wrapperOf(model: Model, schema: Schema, name: string): string | undefined {
  const fields = fieldsOf(model, schema);
  if (fields.size > 4 || findName(fields.keys(), ['id']) !== undefined) return undefined;
  const wrapper = findName(fields.keys(), [...singularsOf(name), 'data', 'result', 'item']);
  return wrapper !== undefined && isOf(model, allOf(fields.get(wrapper) ?? []), 'object') ? wrapper : undefined;
}

/** Where a list's items are: in the body itself, or in one field of an envelope such as `{ items, total }`. */
export function listLayoutOf(
  model: Model,
  schema: Schema,
  name: string,
): { field?: string; items: Schema } | undefined {
  const itemsOf = (list: Schema): Schema =>
    possiblePartsOf(model.schemas, list).find((part) => part.items)?.items ?? true;
  if (isOf(model, schema, 'array')) return { items: itemsOf(schema) };
  const fields = fieldsOf(model, schema);
  const lists = [...fields.keys()].filter((field) => isOf(model, allOf(fields.get(field) ?? []), 'array'));
  const lone = lists.length === 1 && findName(fields.keys(), ['id']) === undefined ? lists[0] : undefined;
  const field = findName(lists, [plainName(name), ...LIST_FIELDS]) ?? lone;
  return field === undefined ? undefined : { field, items: itemsOf(allOf(fields.get(field) ?? [])) };
}

function itemSchemaOf(model: Model, name: string, operations: Collection['operations']): Schema | undefined {
  const { read, create, replace, update, list } = operations;
  const unwrap = (media: Media | undefined): Schema | undefined => {
    const wrapper = media && wrapperOf(model, media.schema, name);
    return media && wrapper !== undefined ? allOf(fieldsOf(model, media.schema).get(wrapper) ?? []) : media?.schema;
  };
  const listed = jsonReplyOf(list);
  return [
    unwrap(jsonReplyOf(read)),
    listed && listLayoutOf(model, listed.schema, name)?.items,
    ...[create, replace, update].map((operation) => unwrap(jsonReplyOf(operation))),
    ...[create, replace].map((operation) => unwrap(operation?.body?.content[0])),
  ].find((schema) => schema !== undefined && isOf(model, schema, 'object'));
}

function idFieldOf(fields: string[], name: string, parameter: Parameter | undefined): string | undefined {
  const spelt = parameter ? [plainName(parameter.name), wordsOf(parameter.name).split(' ').at(-1) ?? ''] : [];
  if (spelt[0] === 'id' && fields.includes('id')) return 'id';
  return findName(fields, [
    ...spelt,
    'id',
    ...singularsOf(name).map((one) => `${one}id`),
    'uuid',
    'slug',
    'key',
    'name',
  ]);
}

function collectionAt(model: Model, path: string, operations: Collection['operations']): Collection | undefined {
  const name = path.split('/').findLast((segment) => !segment.includes('{')) ?? '';
  const listed = jsonReplyOf(operations.list);
  if (!listed || !listLayoutOf(model, listed.schema, name)) delete operations.list;
  const member = operations.read ?? operations.replace ?? operations.update ?? operations.remove;
  // A lone POST is an action, such as logging in.
  if (!member && !operations.list) return undefined;
  // Items that are not objects can still be there or be deleted, unless they are written whole, as files are.
  const opaque = operations.remove && !operations.replace && !operations.update ? ANY_OBJECT : undefined;
  const itemSchema = itemSchemaOf(model, name, operations) ?? opaque;
  if (itemSchema === undefined) return undefined;
  const placeholder = member && placeholdersOf(member.path).at(-1);
  const parameter = member?.parameters.find((each) => each.in === 'path' && each.name === placeholder);
  const idField = idFieldOf([...fieldsOf(model, itemSchema).keys()], name, parameter);
  return { path, name, operations, parameter, idField, itemSchema };
}

/** Outer collections come before those nested in them. */
export function inferCollections(model: Model): Collection[] {
  const groups = new Map<string, { path: string; operations: Collection['operations'] }>();
  for (const operation of model.operations) {
    const trimmed = operation.path.replace(/\/$/, '');
    const path = trimmed.replace(/\/\{[^}]*\}$/, '');
    const role = (path === trimmed ? OF_COLLECTION : OF_ITEM).get(operation.method);
    if (!role || operation.websocket || operation.shadowedBy !== undefined) continue;
    const group = groups.get(outlineOf(path)) ?? { path, operations: {} };
    groups.set(outlineOf(path), group);
    group.operations[role] ??= operation;
  }
  return [...groups.values()]
    .flatMap(({ path, operations }) => collectionAt(model, path, operations) ?? [])
    .sort((left, right) => left.path.split('/').length - right.path.split('/').length);
}

/** For each parameter in a path, the collection whose item it names, if any. */
export function ownersOf(collections: Collection[], path: string): (Collection | undefined)[] {
  return [...path.matchAll(/\{[^}]*\}/g)].map(({ index }) => {
    const before = path.slice(0, index);
    return before.endsWith('/') ? collections.find((each) => outlineOf(each.path) === outlineOf(before)) : undefined;
  });
}
