/** Text from a path, query, header, cookie or form, turned into what its schema asks for. */
import type { Schema, SchemaObject, TypeName } from '../contract/model.js';
import { getOwn, setOwn } from '../contract/record.js';
import { itemSchemas, propertySchemas } from '../schema/children.js';
import { identityOf } from '../schema/compare.js';
import type { Loc } from '../schema/fault.js';
import type { Judge } from '../schema/judge.js';
import { annotatedPartsOf, possiblePartsOf, typesOf } from '../schema/structure.js';
import { branchFor, joinedBranches, type Tag, unionsOf } from '../schema/union.js';
import { parseJson } from './json.js';
import type { Reading } from './reading.js';
import { PARSERS, type Parse } from './scalars.js';

/** A value that arrived as JSON, which is never converted. */
export class Parsed {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

export type Text = string | Blob | Parsed | Text[] | Map<string, Text>;

const BRACKET_STEPS = 16;
/** A lone value is a list of one, but a list that holds itself would wrap it without end. */
const MOST_WRAPS = 3;

/** What a schema without a `type` evidently means. */
function impliedTypes(parts: SchemaObject[]): TypeName[] {
  const types = parts.flatMap((part): TypeName[] => {
    if (part.type) return part.type;
    if (part.properties ?? part.additionalProperties) return ['object'];
    if (part.items ?? part.prefixItems) return ['array'];
    const bound = part.minimum ?? part.maximum ?? part.exclusiveMinimum ?? part.exclusiveMaximum ?? part.multipleOf;
    return bound === undefined ? [] : ['number'];
  });
  return types.length > 0 && !parts.some((part) => part.anyOf ?? part.oneOf) ? types : [...types, 'string'];
}

/** Converts text for one schema. Text that cannot be converted stays as it is, for the judge to refuse. */
export class Converter {
  readonly parts: SchemaObject[];
  /** Whether the schema says nothing of the type, so that the text's own shape decides. */
  readonly isUntyped: boolean;
  readonly takesString: boolean;
  readonly takesScalar: boolean;
  readonly takesArray: boolean;
  readonly takesObject: boolean;
  private readonly all: Converters;
  private readonly schema: Schema;
  private readonly parsers: Parse[];
  private readonly tagged: { tag: Tag; branches: Schema[] } | undefined;

  constructor(all: Converters, schema: Schema) {
    const { schemas } = all.judge;
    this.all = all;
    this.schema = schema;
    this.parts = possiblePartsOf(schemas, schema);
    const declared = typesOf(schemas, schema);
    const types = declared ?? impliedTypes(this.parts);
    this.isUntyped = !declared && types.join() === 'string';
    this.takesString = types.includes('string');
    this.takesArray = types.includes('array');
    this.takesObject = types.includes('object');
    this.takesScalar = types.some((type) => type !== 'array' && type !== 'object' && type !== 'null');
    this.parsers = PARSERS.filter(([type]) => types.includes(type)).map(([, parse]) => parse);
    const shared = annotatedPartsOf(schemas, schema);
    const union = shared.flatMap((part) => unionsOf(schemas, part, 'request')).find(({ tag }) => tag);
    this.tagged = union?.tag && { tag: union.tag, branches: joinedBranches(shared, union) };
  }

  property(name: string): Converter {
    return this.all.either(propertySchemas(this.parts, name));
  }

  item(index: number): Converter {
    return this.all.either(itemSchemas(this.parts, index));
  }

  /** For a form's field, whose name may lead inside with brackets, unless it is listed with them. */
  field(name: string): Converter {
    if (!name.includes('[') || this.parts.some((part) => getOwn(part.properties, name) !== undefined)) {
      return this.property(name);
    }
    const path = name.replaceAll(']', '').split('[', BRACKET_STEPS);
    return path.reduce<Converter>((outer, step) => (outer.takesArray ? outer.item(0) : outer.property(step)), this);
  }

  /** The branch that an object's tag names, since one field may be a string in one branch and a number in another. */
  branch(textOf: (name: string) => unknown): Converter {
    if (!this.tagged) return this;
    const { tag, branches } = this.tagged;
    const branch = branches[branchFor(tag, { [tag.name]: [textOf(tag.name)].flat().at(-1) }) ?? -1];
    return branch === undefined ? this : this.all.either([branch]);
  }

  convert(text: Text, reading: Reading, loc: Loc): unknown {
    if (typeof text === 'string') return this.fromString(text, reading, loc);
    if (Array.isArray(text)) return this.fromList(text, reading, loc);
    if (text instanceof Map) return this.fromMap(text, reading, loc);
    const value = text instanceof Parsed ? text.value : text;
    return this.takesArray && !this.takesScalar && !Array.isArray(value) && !this.accepts(value) ? [value] : value;
  }

  private accepts(value: unknown): boolean {
    return this.all.judge.accepts(this.schema, value, 'request');
  }

  private fromString(text: string, reading: Reading, loc: Loc, wraps = 0): unknown {
    if (!this.takesArray && !this.takesObject) return this.scalar(text, reading.bigint);
    if (this.takesScalar) {
      const value = this.scalar(text, reading.bigint);
      if (this.accepts(value)) return value;
    }
    const opening = text.trimStart()[0];
    const isJson = opening === '{' ? this.takesObject : opening === '[' && this.takesArray && !this.item(0).takesString;
    if (isJson) return parseJson(text, reading, loc) ?? text;
    if (this.takesArray && wraps < MOST_WRAPS) return [this.item(0).fromString(text, reading, [...loc, 0], wraps + 1)];
    return this.scalar(text, reading.bigint);
  }

  /** Where a string would do too, only a value's own spelling is taken for it: 7 is a number, and 007 a string. */
  private scalar(text: string, bigint: boolean): unknown {
    const { parsers, takesString } = this;
    if (parsers.length === 0) return text;
    if (parsers.length === 1 && !takesString) {
      const value = parsers[0]?.(text, bigint);
      return value === undefined ? text : value;
    }
    const parsed = parsers.map((parse) => parse(text, bigint)).filter((value) => value !== undefined);
    const spelt = parsed.filter((value) => value !== null && String(value) === text);
    const candidates = takesString ? [...spelt, text, ...parsed.filter((value) => value !== null)] : [...parsed, text];
    return candidates[
      Math.max(
        0,
        candidates.findIndex((value) => this.accepts(value)),
      )
    ];
  }

  private fromList(texts: Text[], reading: Reading, loc: Loc): unknown {
    const last = texts.at(-1);
    const isList = last === undefined || (texts.length > 1 && (this.takesArray || this.isUntyped));
    return isList ? this.items(texts, reading, loc) : this.convert(last, reading, loc);
  }

  private items(texts: Text[], reading: Reading, loc: Loc): unknown[] {
    return texts.map((text, index) => this.item(index).convert(text, reading, [...loc, index]));
  }

  private fromMap(texts: Map<string, Text>, reading: Reading, loc: Loc): unknown {
    if (this.takesArray && [...texts.keys()].every((key) => /^\d*$/.test(key))) {
      const ordered = [...texts].sort(([left], [right]) => Number(left) - Number(right));
      return this.items(
        ordered.flatMap(([key, text]) => (key === '' ? text : [text])),
        reading,
        loc,
      );
    }
    const object = {};
    const owner = this.branch((name) => texts.get(name));
    for (const [name, text] of texts) setOwn(object, name, owner.property(name).convert(text, reading, [...loc, name]));
    return object;
  }
}

const isShaping = ({ isUntyped, parts }: Converter): boolean =>
  !isUntyped || parts.some(({ format }) => format === 'binary');

export class Converters {
  readonly judge: Judge;
  private readonly known = new Map<string, Converter>();

  constructor(judge: Judge) {
    this.judge = judge;
  }

  /** The converter for a value that any of these schemas may describe. */
  either(schemas: Schema[]): Converter {
    const objects = schemas.filter((schema) => typeof schema === 'object');
    const key = objects.map(identityOf).join();
    let converter = this.known.get(key);
    if (!converter) {
      // One that only adds a description or a limit to another would otherwise admit any text as it is.
      const shaping = objects.length > 1 ? objects.filter((schema) => isShaping(this.either([schema]))) : [];
      const chosen = shaping.length > 0 ? shaping : objects;
      converter = new Converter(this, chosen.length > 1 ? { anyOf: chosen } : (chosen[0] ?? true));
      this.known.set(key, converter);
    }
    return converter;
  }
}
