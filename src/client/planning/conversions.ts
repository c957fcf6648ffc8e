/** Derives conversions from schemas. It runs in `gen` and in tests, never in a browser. */
import type { Model, Schema, SchemaObject } from '../../contract/model.js';
import { getOwn, mapValues, setOwn } from '../../contract/record.js';
import { allOf, partsOf, possiblePartsOf, propertiesOf, resolve, typesOf } from '../../schema/structure.js';
import type { Conversion } from '../plan.js';

function isEmpty(conversion: Conversion): boolean {
  return Object.keys(conversion).length === 0;
}

function childrenOf(part: SchemaObject): Schema[] {
  const { properties = {}, patternProperties = {}, prefixItems = [], items = true, additionalProperties = true } = part;
  return [
    ...Object.values(properties),
    ...Object.values(patternProperties),
    ...prefixItems,
    items,
    additionalProperties,
  ];
}

export class ConversionPlanner {
  /** Those that the conversions handed out so far refer to. */
  readonly named: Record<string, Conversion> = {};
  readonly #model: Model;
  readonly #holdsBigint = new Map<string, boolean>();

  constructor(model: Model) {
    this.#model = model;
  }

  /** For JSON, where only `bigint`s need it. */
  ofJson(schema: Schema): Conversion | undefined {
    const conversion = this.#model.bigint ? this.#json(schema) : {};
    return isEmpty(conversion) ? undefined : conversion;
  }

  /** For a scalar that travels as text, or for an array or an object of such. */
  ofText(schema: Schema, isInner = false): Conversion | undefined {
    const { schemas, bigint } = this.#model;
    const types = typesOf(schemas, schema) ?? ['string'];
    const parts = possiblePartsOf(schemas, schema);
    if (types.includes('string')) return undefined;
    if (bigint && parts.some((part) => part.format === 'int64')) return { to: 'bigint' };
    if (types.includes('integer') || types.includes('number')) return { to: 'number' };
    if (types.includes('boolean')) return { to: 'boolean' };
    if (isInner) return undefined;

    const inner = (given: Schema[]): Conversion => this.ofText(allOf(given), true) ?? {};
    if (types.includes('array')) return { items: inner(parts.flatMap((part) => part.items ?? [])) };
    return {
      properties: Object.fromEntries([...propertiesOf(parts)].map(([name, given]) => [name, inner(given)])),
      others: inner(parts.flatMap((part) => part.additionalProperties ?? [])),
    };
  }

  #json(schema: Schema): Conversion {
    if (typeof schema === 'boolean') return {};
    const conversion: Conversion = {};
    if (schema.format === 'int64') conversion.to = 'bigint';
    if (schema.$ref !== undefined && this.#refer(schema.$ref)) conversion.ref = schema.$ref;

    const always = [...(schema.allOf ?? []), schema.then, schema.else, ...Object.values(schema.dependentSchemas ?? {})];
    const all = [
      ...always.map((part) => this.#json(part ?? true)),
      ...(schema.anyOf ?? []).map((branch) => this.#branch(branch)),
      ...(schema.oneOf ?? []).map((branch, index) => this.#branch(branch, schema, index)),
    ].filter((part) => !isEmpty(part));
    if (all.length > 0) conversion.all = all;

    const items = this.#json(schema.items ?? true);
    const prefixItems = schema.prefixItems?.map((item) => this.#json(item));
    if (!isEmpty(items)) conversion.items = items;
    if (prefixItems && (conversion.items || !prefixItems.every(isEmpty))) conversion.prefixItems = prefixItems;

    const others = this.#json(
      allOf([schema.additionalProperties ?? [], Object.values(schema.patternProperties ?? {})].flat()),
    );
    if (!isEmpty(others)) conversion.others = others;
    const properties = Object.entries(mapValues(schema.properties ?? {}, (property) => this.#json(property)));
    const kept = properties.filter(([, property]) => conversion.others || !isEmpty(property));
    if (kept.length > 0) conversion.properties = Object.fromEntries(kept);
    return conversion;
  }

  /** A branch applies only to its own tags, where it has any. */
  #branch(branch: Schema, { discriminator }: SchemaObject = {}, index = 0): Conversion {
    const conversion = this.#json(branch);
    if (isEmpty(conversion)) return conversion;
    const { schemas } = this.#model;
    const parts = partsOf(schemas, branch);
    for (const [property, given] of propertiesOf(parts)) {
      const fixed = partsOf(schemas, allOf(given)).find((part) => 'const' in part || part.enum?.length === 1);
      const value = fixed?.enum?.[0] ?? fixed?.const;
      const isTag = typeof value === 'string' && parts.some((part) => part.required?.includes(property));
      if (isTag) return { ...conversion, when: { property, values: [value] } };
    }
    if (!discriminator || discriminator.fallback === index) return conversion;
    const values = Object.keys(discriminator.mapping).filter((tag) => discriminator.mapping[tag] === index);
    return { ...conversion, when: { property: discriminator.propertyName, values } };
  }

  /** Adds the named schema's conversion, if it needs one. */
  #refer(name: string): boolean {
    const schema = resolve(this.#model.schemas, name);
    if (!this.#holdsBigint.has(name)) this.#holdsBigint.set(name, this.#leadsToBigint(schema));
    if (!this.#holdsBigint.get(name)) return false;
    if (!getOwn(this.named, name)) {
      // The place is taken first, for a schema that refers to itself.
      setOwn(this.named, name, {});
      setOwn(this.named, name, this.#json(schema));
    }
    return true;
  }

  #leadsToBigint(root: Schema): boolean {
    const reached = new Set([root]);
    for (const schema of reached) {
      for (const part of possiblePartsOf(this.#model.schemas, schema)) {
        if (part.format === 'int64') return true;
        for (const child of childrenOf(part)) reached.add(child);
      }
    }
    return false;
  }
}
