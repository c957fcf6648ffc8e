import type { Model, NamedSchemas, Schema, SchemaObject, TypeName } from '../../contract/model.js';
import { isAnnotation } from '../../schema/outline.js';
import { allOf, partsOf, propertiesOf, resolve, typesOf } from '../../schema/structure.js';
import { describesObject, hiddenFromOutside, hiddenIn, type ObjectContext, objectShape } from './object-shape.js';
import { hasTypedFormat, literalShape, type ScalarContext, scalarShape, valuesOf } from './scalar-shape.js';
import { builtin, element, intersection, NEVER, reference, type Shape, UNKNOWN, union } from './shape.js';
import type { View } from './view.js';

/** TypeScript multiplies out the unions of an intersection, and gives up at 100,000 members. */
const MOST_COMBINATIONS = 10_000;

function ownPartsOf(schema: Schema): SchemaObject[] {
  return typeof schema === 'boolean' ? [] : [schema, ...(schema.allOf ?? []).flatMap(ownPartsOf)];
}

function isMereReference(keyword: string): boolean {
  return keyword !== 'allOf' && isAnnotation(keyword);
}

function describesArray(part: SchemaObject): boolean {
  return part.items !== undefined || part.prefixItems !== undefined;
}

/** A schema that lists properties or items and forgets its `type` is taken at its meaning. */
function impliedTypes(parts: SchemaObject[]): TypeName[] | undefined {
  if (parts.some(describesObject)) return ['object'];
  if (parts.some(describesArray)) return ['array'];
  return parts.some((part) => part.format === 'binary') ? ['string'] : undefined;
}

/** Turns schemas into shapes, as one view sees them. */
export class Shaper implements ObjectContext {
  readonly schemas: NamedSchemas;
  readonly view: View;
  readonly isFilled: ObjectContext['isFilled'];
  readonly #bigint: boolean;
  #isBorrowing = false;

  constructor(model: Model, view: View, isFilled: ObjectContext['isFilled']) {
    this.schemas = model.schemas;
    this.view = view;
    this.isFilled = isFilled;
    this.#bigint = model.bigint;
  }

  readonly shapeOf = (schema: Schema): Shape => this.#shape(schema, []);

  borrow(schema: Schema): Shape {
    if (this.#isBorrowing) return UNKNOWN;
    this.#isBorrowing = true;
    const shape = this.shapeOf(schema);
    this.#isBorrowing = false;
    return shape;
  }

  #shape(schema: Schema, outer: SchemaObject[]): Shape {
    if (typeof schema === 'boolean') return schema ? UNKNOWN : NEVER;
    if (schema.$ref !== undefined && outer.length === 0 && Object.keys(schema).every(isMereReference))
      return reference(schema.$ref);
    const stated = typesOf(this.schemas, allOf([...outer, schema]));
    if (stated?.length === 0) return NEVER;

    const parts = partsOf(this.schemas, schema);
    const applying = [...outer, ...parts];
    const context: ScalarContext = { view: this.view, parts: applying, bigint: this.#bigint };
    let own = ownPartsOf(schema);
    let names = own.flatMap((part) => part.$ref ?? []);
    if (stated && !stated.includes('object') && !stated.includes('array')) {
      // A name does not tell what a scalar is when a format or a type is added to it.
      const isRestated =
        [...outer, ...own].some(hasTypedFormat) ||
        names.some(
          (name) => !typesOf(this.schemas, resolve(this.schemas, name))?.every((type) => stated.includes(type)),
        );
      if (isRestated) [own, names] = [parts, []];
    }
    if (valuesOf(own)) return literalShape(valuesOf(parts) ?? [], stated, context);

    const others = [...names.map((name) => this.#named(name, applying, stated)), ...this.#unions(own, applying)];
    const types = stated ?? impliedTypes(applying) ?? [];
    const layers = { own, parts, outer };
    const object = types.includes('object') ? objectShape(layers, this) : undefined;
    const isComposed = others.length > 0 || outer.some((part) => describesObject(part) || describesArray(part));
    const addsStructure =
      (object && (own.some(describesObject) || object.required?.length)) || own.some(describesArray);
    const isSettled = isComposed && !addsStructure && (others.length > 0 || !own.some((part) => part.type));
    if (isSettled || types.length === 0) return intersection(others);

    const shapeAs = (type: TypeName): Shape => {
      if (type === 'object') return object ?? builtin('object');
      return type === 'array' ? this.#array(own) : scalarShape(type, context);
    };
    return intersection([...others, union(types.map(shapeAs))]);
  }

  #named(name: string, applying: SchemaObject[], types: TypeName[] | undefined): Shape {
    const target = resolve(this.schemas, name);
    let shape = reference(name);
    if (types && !types.includes('null') && typesOf(this.schemas, target)?.includes('null')) {
      shape = builtin('NonNullable', shape);
    }
    const hidden = hiddenFromOutside(target, applying, this);
    return hidden.length > 0 ? builtin('Omit', shape, { enum: hidden }) : shape;
  }

  #unions(own: SchemaObject[], applying: SchemaObject[]): Shape[] {
    const unions = own.flatMap((part) => [
      ...(part.anyOf ? [part.anyOf.map((branch) => this.#shape(branch, applying))] : []),
      ...(part.oneOf ? [part.oneOf.map((branch, index) => this.#tagged(part, branch, index, applying))] : []),
    ]);
    let combinations = 1;
    return unions.map(union).filter((shape, index) => {
      combinations *= shape.anyOf?.length ?? 1;
      return index === 0 || combinations <= MOST_COMBINATIONS;
    });
  }

  /** A branch with the tags that choose it, so that comparing the tag narrows the union. */
  #tagged({ discriminator }: SchemaObject, branch: Schema, index: number, outer: SchemaObject[]): Shape {
    const shape = this.#shape(branch, outer);
    const types = typesOf(this.schemas, allOf([...outer, branch])) ?? ['object'];
    if (!discriminator || discriminator.fallback === index || !types.includes('object')) return shape;

    const { propertyName, mapping } = discriminator;
    const tags = Object.keys(mapping).filter((tag) => mapping[tag] === index);
    const parts = [...outer, ...partsOf(this.schemas, branch)];
    if (tags.length === 0 || hiddenIn(this, parts).includes(propertyName)) return shape;

    const tag = allOf(propertiesOf(parts).get(propertyName) ?? []);
    const listed = valuesOf(partsOf(this.schemas, tag));
    const isText = typesOf(this.schemas, tag)?.includes('string') ?? true;
    const values = listed?.filter((value) => tags.includes(String(value))) ?? (isText ? tags : []);
    const isRequired = parts.some((part) => part.required?.includes(propertyName));
    if (values.length === 0 || (isRequired && values.length === listed?.length)) return shape;

    const pin: Shape = { type: 'object', properties: { [propertyName]: { enum: values } }, required: [propertyName] };
    const rest = this.shapeOf({ type: types.filter((type) => type !== 'object') });
    return union([intersection([shape, pin]), rest]);
  }

  #array(own: SchemaObject[]): Shape {
    const tuple = own.find((part) => part.prefixItems);
    if (!tuple?.prefixItems) {
      return { type: 'array', items: this.shapeOf(allOf(own.flatMap((part) => part.items ?? []))) };
    }
    const { prefixItems, minItems = 0, maxItems = Number.POSITIVE_INFINITY } = tuple;
    const elements = prefixItems
      .slice(0, maxItems)
      .map((item, index) => (index < minItems ? this.shapeOf(item) : element('optional', this.shapeOf(item))));
    const rest = maxItems > prefixItems.length ? this.shapeOf(tuple.items ?? tuple.unevaluatedItems ?? true) : NEVER;
    return { type: 'array', prefixItems: rest === NEVER ? elements : [...elements, element('rest', rest)] };
  }
}
