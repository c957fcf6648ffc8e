/** OpenAPI 3.2 describes an event's `data` as text that holds JSON. The model describes the value in that text. */
import type { EventLayout, Schema, SchemaObject } from '../model.js';
import { getOwn } from '../record.js';
import { branchesOf, isObjectSchema, isStructured, reach } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';

const eventFields = new Set(['data', 'event', 'id', 'retry']);

/** The schema of the value, if this one describes text that holds JSON. */
function contentOf(schema: Schema | undefined, { named, contentSchemas }: SchemaReader): Schema | undefined {
  const parts = reach(named, schema ?? true);
  const content = parts.map((part) => contentSchemas.get(part)).find((each) => each !== undefined);
  return content ?? (parts.some(({ contentMediaType = '' }) => /[/+]json\b/.test(contentMediaType)) || undefined);
}

function mayBeText(schema: Schema, { named }: SchemaReader): boolean {
  const types = reach(named, schema, branchesOf).flatMap(({ type }) => type ?? []);
  return types.length > 0 ? types.includes('string') : !isStructured(named, schema);
}

class EventSchema {
  readonly #schemas: SchemaReader;

  constructor(schemas: SchemaReader) {
    this.#schemas = schemas;
  }

  #dataIn(schema: Schema, more?: typeof branchesOf): Schema[] {
    return reach(this.#schemas.named, schema, more).flatMap(({ properties }) => getOwn(properties, 'data') ?? []);
  }

  #holdsJson(schema: Schema, more?: typeof branchesOf): boolean {
    return this.#dataIn(schema, more).some((data) => contentOf(data, this.#schemas) !== undefined);
  }

  /** Whether every event's data is JSON, whichever branch it takes. */
  isAllJson(schema: Schema): boolean {
    if (this.#holdsJson(schema) || this.#dataIn(schema).some((data) => !mayBeText(data, this.#schemas))) return true;
    return reach(this.#schemas.named, schema).some(
      (part) => branchesOf(part).length > 0 && branchesOf(part).every((branch) => this.isAllJson(branch)),
    );
  }

  /** A copy in which `data` is the parsed value. A shared part that calls all data text gives way to its branches. */
  unwrap(schema: Schema, isShared = this.#holdsJson(schema, branchesOf)): Schema {
    if (!isObjectSchema(schema) || !isShared || this.#dataIn(schema, branchesOf).length === 0) return schema;
    const { $ref, ...copy } = schema;
    const data = getOwn(schema.properties, 'data');
    if (data !== undefined) copy.properties = { ...schema.properties, data: contentOf(data, this.#schemas) ?? true };
    const parts = [...($ref === undefined ? [] : [getOwn(this.#schemas.named, $ref) ?? true]), ...(schema.allOf ?? [])];
    if (parts.length > 0) copy.allOf = parts.map((part) => this.unwrap(part, true));
    for (const key of ['oneOf', 'anyOf'] as const) {
      if (schema[key]) copy[key] = schema[key].map((branch) => this.#unwrapBranch(branch, schema));
    }
    return Object.keys(copy).length === 1 && copy.allOf?.length === 1 ? (copy.allOf[0] ?? copy) : copy;
  }

  #unwrapBranch(branch: Schema, union: SchemaObject): Schema {
    if (this.#holdsJson(branch, branchesOf) || this.#holdsJson(union)) return this.unwrap(branch, true);
    const shared = this.#dataIn(union);
    return shared.length > 0 ? { allOf: [branch, ...shared.map((data) => ({ properties: { data } }))] } : branch;
  }
}

export function readEvents(item: Schema, schemas: SchemaReader): { itemSchema: Schema; events: EventLayout } {
  const names = reach(schemas.named, item, branchesOf).flatMap(({ properties }) => Object.keys(properties ?? {}));
  if (names.includes('data') && names.every((name) => eventFields.has(name))) {
    const event = new EventSchema(schemas);
    return { itemSchema: event.unwrap(item), events: { envelope: true, json: event.isAllJson(item) } };
  }
  const content = contentOf(item, schemas);
  return {
    itemSchema: content ?? item,
    events: { envelope: false, json: content !== undefined || !mayBeText(item, schemas) },
  };
}
