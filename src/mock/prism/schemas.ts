/** Writes the model's request schemas so that Prism's validator accepts whatever the real server would. */
import type { NamedSchemas, Schema, SchemaObject } from '../../contract/model.js';
import { mapValues } from '../../contract/record.js';
import { hiddenNamesOf, partsOf, resolve, typesOf } from '../../schema/structure.js';

const SINGLE = ['not', 'if', 'then', 'else', 'items', 'unevaluatedItems', 'contains'] as const;
const OF_FIELDS = ['additionalProperties', 'unevaluatedProperties', 'propertyNames'] as const;
const LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;
const RECORDS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

/** The schemas of one operation. Prism looks for their targets under `__bundled__`. */
export class Bundle {
  readonly targets: Record<string, Schema> = {};
  readonly #keys = new Map<string, string>();
  #count = 0;

  constructor(readonly schemas: NamedSchemas) {}

  /** Behind a reference, a schema is safe from Prism's own merging of `allOf`, which changes its meaning. */
  body(schema: Schema): object {
    const key = `s${this.#count++}`;
    this.targets[key] = this.#convert(schema, []);
    return { $schema: 'https://json-schema.org/draft/2020-12/schema', $ref: `#/__bundled__/${key}` };
  }

  /** For a value that travels as text. Prism reads only strings and numbers as the real server does. */
  scalar(schema: Schema): object | undefined {
    const [type, ...others] = typesOf(this.schemas, schema)?.filter((each) => each !== 'null') ?? [];
    const parts = partsOf(this.schemas, schema);
    // It converts the text anew for each branch.
    const branches = parts.some((part) => part.anyOf || part.oneOf);
    if (others.length > 0 || branches || (type !== 'string' && type !== 'integer' && type !== 'number'))
      return undefined;
    return { type, allOf: [this.#convert(schema, [])] };
  }

  #reference(name: string, hidden: string[]): string {
    const identity = JSON.stringify([name, hidden]);
    let key = this.#keys.get(identity);
    if (key === undefined) {
      key = `s${this.#count++}`;
      this.#keys.set(identity, key);
      this.targets[key] = this.#convert(resolve(this.schemas, name), hidden);
    }
    return `#/__bundled__/${key}`;
  }

  #convert(schema: Schema, excused: string[]): Schema {
    if (typeof schema === 'boolean') return schema;
    const { examples: _examples, default: _default, description: _description, discriminator, ...kept } = schema;
    const result: SchemaObject = kept;
    const own = hiddenNamesOf(this.schemas, partsOf(this.schemas, schema), 'request');
    const hidden = [...new Set([...excused, ...own])].sort();
    const inPlace = (part: Schema): Schema => this.#convert(part, hidden);
    const inner = (part: Schema): Schema => this.#convert(part, []);

    if (schema.$ref !== undefined) result.$ref = this.#reference(schema.$ref, hidden);
    if (schema.required) result.required = [...new Set(schema.required)].filter((name) => !hidden.includes(name));
    for (const keyword of [...SINGLE, ...OF_FIELDS]) {
      const part = schema[keyword];
      if (part !== undefined) result[keyword] = keyword === 'then' || keyword === 'else' ? inPlace(part) : inner(part);
    }
    for (const keyword of LISTS) {
      const parts = schema[keyword];
      if (parts) result[keyword] = parts.map(keyword === 'prefixItems' ? inner : inPlace);
    }
    for (const keyword of RECORDS) {
      const parts = schema[keyword];
      if (parts) result[keyword] = mapValues(parts, inner);
    }
    // Prism divides in binary, and so would refuse 19.99 as a multiple of 0.01.
    if (!Number.isInteger(schema.multipleOf)) delete result.multipleOf;
    if (schema.format === 'url') delete result.format;
    if (!discriminator) return result;
    const { oneOf, ...rest } = result;
    return { allOf: [rest, { anyOf: oneOf }] };
  }
}
