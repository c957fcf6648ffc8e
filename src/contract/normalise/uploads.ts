/** OpenAPI 3.1 has no `format: binary`, and several ways to say that a part is a file. The model has that one. */
import type { Findings } from '../findings.js';
import type { Media, Schema, SchemaObject } from '../model.js';
import { getOwn, mapValues } from '../record.js';
import { branchesOf, isObjectSchema, reach, replaceContent, ruleKeysOf } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';

const fieldType = /^text\/plain\b|[/+]json\b/;

function isFile(schema: SchemaObject, partTypes: string[] | undefined): boolean {
  if (schema.format !== undefined || schema.contentEncoding !== undefined || schema.enum || 'const' in schema)
    return false;
  const types = schema.contentMediaType === undefined ? partTypes : [schema.contentMediaType];
  const isUntyped = ruleKeysOf(schema).every((key) => ['contentMediaType', 'minLength', 'maxLength'].includes(key));
  // Raw bytes have no JSON type, so a schema without one is a file unless its encoding makes it a field.
  if (isUntyped) return schema.contentMediaType !== undefined || !types?.every((type) => fieldType.test(type));
  return schema.type?.includes('string') === true && types?.some((type) => !fieldType.test(type)) === true;
}

/** Each method gives back the very schema that it was given if it has nothing to change. */
class UploadMarker {
  readonly #media: Media;
  readonly #schemas: SchemaReader;
  readonly #findings: Findings;

  constructor(media: Media, schemas: SchemaReader, findings: Findings) {
    this.#media = media;
    this.#schemas = schemas;
    this.#findings = findings;
  }

  form(schema: Schema, isOwn: boolean): Schema {
    if (!isObjectSchema(schema)) return schema;
    const marked = this.#through(schema, isOwn, (part, own) => this.form(part, own));
    if (!schema.properties) return marked;
    const properties = mapValues(schema.properties, (property, name) => this.#field(property, name, isOwn, true));
    const isSame = Object.entries(schema.properties).every(([name, property]) => getOwn(properties, name) === property);
    return isSame ? marked : this.#findings.derive({ ...marked, properties }, schema);
  }

  #field(schema: Schema, name: string, isOwn: boolean, mayBeList: boolean): Schema {
    if (!isObjectSchema(schema)) return schema;
    if (mayBeList && ruleKeysOf(schema).length === 0 && this.#isDescribed(name)) return schema;
    const encoding = getOwn(this.#media.encoding, name);
    if (!encoding?.style && isFile(schema, encoding?.contentTypes)) {
      return this.#findings.derive({ ...schema, type: schema.type ?? ['string'], format: 'binary' }, schema);
    }
    // An empty part of a larger schema only adds a description to it.
    const marked = this.#through(schema, isOwn, (part, own) =>
      isObjectSchema(part) && ruleKeysOf(part).length === 0 ? part : this.#field(part, name, own, mayBeList),
    );
    const items =
      mayBeList && schema.items !== undefined ? this.#field(schema.items, name, isOwn, false) : schema.items;
    return items === schema.items ? marked : this.#findings.derive({ ...marked, items }, schema);
  }

  /** Whether some part of the form says what this property is, so that an empty mention of it does not. */
  #isDescribed(name: string): boolean {
    return reach(this.#schemas.named, this.#media.schema, branchesOf).some(({ properties }) => {
      const property = getOwn(properties, name);
      return isObjectSchema(property) && ruleKeysOf(property).length > 0;
    });
  }

  /** A named schema that is used only here is changed itself, and so keeps its name. A shared one is copied. */
  #through(schema: SchemaObject, isOwn: boolean, mark: (part: Schema, isOwn: boolean) => Schema): SchemaObject {
    let result = schema;
    for (const key of ['allOf', 'anyOf', 'oneOf'] as const) {
      const parts = schema[key]?.map((part) => mark(part, isOwn));
      if (parts?.some((part, index) => part !== schema[key]?.[index])) result = { ...result, [key]: parts };
    }
    const target = schema.$ref === undefined ? undefined : getOwn(this.#schemas.named, schema.$ref);
    if (!isObjectSchema(target)) return result;
    const isOnlyUse = isOwn && this.#schemas.uses.get(schema.$ref ?? '') === 1;
    const marked = mark(target, isOnlyUse);
    if (marked === target || !isObjectSchema(marked)) return result;
    if (isOnlyUse) {
      replaceContent(target, marked);
      return result;
    }
    const { $ref: _copied, ...rest } = result;
    return ruleKeysOf(rest).length === 0 ? { ...marked, ...rest } : { ...rest, allOf: [marked, ...(rest.allOf ?? [])] };
  }
}

export function markUploads(media: Media, schemas: SchemaReader, findings: Findings): void {
  media.schema = new UploadMarker(media, schemas, findings).form(media.schema, true);
}
