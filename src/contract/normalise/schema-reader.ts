import type { NamedSchemas, Schema, SchemaObject } from '../model.js';
import { parseComponentRef } from '../pointer.js';
import { describe, type Node, type Reader } from '../reader.js';
import { getOwn, isRecord, setOwn } from '../record.js';
import { assertions, namesOf, readPattern } from './schema-assertions.js';

const singles = [
  'not',
  'if',
  'then',
  'else',
  'contains',
  'propertyNames',
  'additionalProperties',
  'unevaluatedItems',
  'unevaluatedProperties',
] as const;
const lists = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;

/** A keyword that has slipped in among the properties, such as `required: [id]`. */
function isStrayKeyword(name: string, value: unknown): boolean {
  const isKeyword = Object.hasOwn(assertions, name) || name === 'example' || name.startsWith('x-');
  return isKeyword && (typeof value === 'string' || typeof value === 'number' || Array.isArray(value));
}

/**
 * Turns the schemas of any version into the model's, one keyword at a time. What needs a view of all schemas is only
 * noted here, for the passes that follow.
 */
export class SchemaReader {
  readonly named: NamedSchemas = {};
  readonly all: SchemaObject[] = [];
  readonly nullable = new Set<SchemaObject>();
  /** The Discriminator Object that was written on each schema. */
  readonly discriminators = new Map<SchemaObject, Node>();
  /** The tags that schemas claim with `x-discriminator-value`. */
  readonly claimedTags = new Map<Schema, string>();
  readonly contentSchemas = new Map<SchemaObject, Schema>();
  /** How often each named schema is referred to. */
  readonly uses = new Map<string, number>();
  readonly #reader: Reader;
  readonly #declared: Node;

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#declared = reader.section('schemas');
    for (const name of Object.keys(this.#declared)) setOwn(this.named, name, this.read(this.#declared, name));
    reader.findings.derive(this.named, this.#declared);
  }

  /** The schema under `key`. An absent one admits anything. */
  read(holder: object, key: string): Schema {
    const value: unknown = Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
    if (isRecord(value)) return this.readObject(value);
    if (typeof value === 'boolean') return value;
    if (value === 'true' || value === 'false') return value === 'true';
    if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return true;
    const advice =
      typeof value === 'string'
        ? `Did you mean { ${value.includes('/') ? '$ref' : 'type'}: ${describe(value)} }?`
        : 'Check its indentation and dashes.';
    this.#reader.findings.report(
      'bad-structure',
      holder,
      key,
      `A schema must be an object, not ${describe(value)}. ${advice}`,
    );
    return true;
  }

  readObject(node: Node): SchemaObject {
    const reader = this.#reader;
    const schema = reader.findings.derive<SchemaObject>({}, node);
    for (const key in node) if (node[key] !== null) getOwn(assertions, key)?.(node, schema, reader);
    this.#readRef(node, schema);
    this.#readValues(node, schema);
    for (const key of singles) if ((node[key] ?? undefined) !== undefined) schema[key] = this.read(node, key);
    for (const key of lists) this.#readList(node, key, schema, key);
    this.#readItems(node, schema);
    this.#readProperties(node, schema);
    this.#readPatternProperties(node, schema);
    this.#readDependencies(node, schema);
    this.#note(node, schema);
    return schema;
  }

  /** The schema that a `$ref` or a discriminator's mapping names. */
  nameOf(ref: unknown): string | undefined {
    const name = typeof ref === 'string' ? (parseComponentRef(ref)?.name ?? ref) : undefined;
    return name !== undefined && Object.hasOwn(this.#declared, name) ? name : undefined;
  }

  #readRef(node: Node, schema: SchemaObject): void {
    const name = this.nameOf(node.$ref);
    if (name === undefined) return;
    schema.$ref = name;
    this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
    // Siblings meant nothing before 3.1, so generators of that time put `type: object` beside any reference.
    if (this.#reader.version < '3.1') delete schema.type;
  }

  #readValues(node: Node, schema: SchemaObject): void {
    if ('const' in node) schema.const = node.const;
    if ('default' in node) schema.default = node.default;
    const examples = [
      ...('example' in node ? [node.example] : []),
      ...(Array.isArray(node.examples) ? node.examples : []),
    ];
    if (examples.length > 0) schema.examples = examples;
    if (schema.format === 'binary' && schema.contentEncoding !== undefined && schema.contentEncoding !== 'binary')
      delete schema.format;
    if (schema.format === 'binary' && schema.$ref === undefined) schema.type ??= ['string'];
  }

  #readList(node: Node, key: string, schema: SchemaObject, into: (typeof lists)[number]): void {
    const list = node[key] ?? undefined;
    if (isRecord(list)) {
      this.#reader.findings.report(
        'repaired-value',
        node,
        key,
        `${key} must be a list, and is read as a list of one. Start the item with a dash.`,
      );
      schema[into] = [this.readObject(list)];
    } else if (!Array.isArray(list)) {
      if (list !== undefined) this.#reader.objects(node, key);
    } else if (list.length > 0) schema[into] = list.map((_, index) => this.read(list, String(index)));
  }

  #readItems(node: Node, schema: SchemaObject): void {
    const { items } = node;
    if (!Array.isArray(items)) {
      if (items !== undefined && items !== null) schema.items = this.read(node, 'items');
    } else if (items.length === 1 && !('additionalItems' in node) && node.maxItems !== 1) {
      const message =
        'items is a list of one schema, and is read as the schema of every item. Remove the dash, or use prefixItems.';
      this.#reader.findings.report('repaired-value', node, 'items', message);
      schema.items = this.read(items, '0');
    } else {
      this.#readList(node, 'items', schema, 'prefixItems');
      if ('additionalItems' in node) schema.items = this.read(node, 'additionalItems');
    }
  }

  #readProperties(node: Node, schema: SchemaObject): void {
    const { findings } = this.#reader;
    const properties = this.#reader.object(node, 'properties');
    if (!properties) return;
    schema.properties = findings.derive({}, properties);
    for (const [name, property] of Object.entries(properties)) {
      if (isStrayKeyword(name, property)) {
        findings.reportKey(
          'ignored-value',
          properties,
          name,
          `${name} is no schema, so it is ignored. If it is a keyword of the object, indent it less.`,
        );
        continue;
      }
      setOwn(schema.properties, name, this.read(properties, name));
      if (!isRecord(property) || (property.required !== true && property.required !== 'true')) continue;
      findings.report(
        'repaired-value',
        property,
        'required',
        `This makes ${name} required. List it in the object's own required instead.`,
      );
      schema.required = namesOf([...(schema.required ?? []), name]);
    }
  }

  #readPatternProperties(node: Node, schema: SchemaObject): void {
    const reader = this.#reader;
    const patterns = reader.object(node, 'patternProperties');
    for (const written of Object.keys(patterns ?? {})) {
      const pattern = patterns && readPattern(written, patterns, written, reader);
      if (!patterns || pattern === undefined) continue;
      schema.patternProperties ??= {};
      setOwn(schema.patternProperties, pattern, this.read(patterns, written));
    }
  }

  #readDependencies(node: Node, schema: SchemaObject): void {
    for (const key of ['dependencies', 'dependentRequired', 'dependentSchemas']) {
      const holder = node[key];
      if (!isRecord(holder)) continue;
      for (const [name, value] of Object.entries(holder)) {
        if (Array.isArray(value) || typeof value === 'string') {
          schema.dependentRequired ??= {};
          setOwn(schema.dependentRequired, name, namesOf([value].flat()));
        } else {
          schema.dependentSchemas ??= {};
          setOwn(schema.dependentSchemas, name, this.read(holder, name));
        }
      }
    }
  }

  #note(node: Node, schema: SchemaObject): void {
    const reader = this.#reader;
    this.all.push(schema);
    if (reader.flag(node, 'nullable') || node['x-nullable'] === true) this.nullable.add(schema);
    if (node.nullable === true && reader.version >= '3.1') {
      const message = `OpenAPI ${reader.version} has no nullable. Keelson admits null here, but other tools will not: add 'null' to type.`;
      reader.findings.reportKey('repaired-value', node, 'nullable', message);
    }
    const { discriminator } = node;
    if (isRecord(discriminator)) this.discriminators.set(schema, discriminator);
    if (typeof discriminator === 'string') {
      this.discriminators.set(schema, reader.findings.derive({ propertyName: discriminator }, node, 'discriminator'));
    }
    const tag = reader.text(node, 'x-discriminator-value') ?? reader.text(node, 'x-ms-discriminator-value');
    if (tag !== undefined) this.claimedTags.set(schema, tag);
    if ('contentSchema' in node) this.contentSchemas.set(schema, this.read(node, 'contentSchema'));
  }
}
