import type { Model, NamedSchemas, Schema, SchemaObject, TypeName } from '../../contract/model.js';
import { identityOf } from '../../schema/compare.js';
import { Judge } from '../../schema/judge.js';
import { allOf, partsOf, typeOf, typesOf } from '../../schema/structure.js';
import type { Age } from '../change.js';
import { remember } from '../remember.js';

export interface Union {
  owner: SchemaObject;
  /** A list of types counts as a union where it is held against one. */
  keyword: 'anyOf' | 'oneOf' | 'type';
  branches: Schema[];
}

export interface Choice {
  union: Union;
  index: number;
}

/** A set of values: those that pass all of `parts`, and the chosen branch of some of their unions. */
export interface Shape {
  id: string;
  side: Side;
  /** With `$ref` and `allOf` dissolved, which is why renaming and regrouping schemas is no change. */
  parts: SchemaObject[];
  /** The parts as one schema. */
  schema: Schema;
  types: TypeName[] | undefined;
  choices: Choice[];
  /** The unions in which no branch has been chosen yet. */
  open: Union[];
}

const WITHOUT_EFFECT = new Set(['$ref', 'allOf', 'title', 'description', 'examples', 'deprecated', 'default']);

const ALL_TYPES: TypeName[] = ['null', 'boolean', 'number', 'string', 'array', 'object'];

export function admits({ types }: Shape, type: TypeName): boolean {
  return !types || types.includes(type) || (type === 'integer' && types.includes('number'));
}

export function typesIn({ types }: Shape): TypeName[] {
  return types?.filter((type) => type !== 'integer' || !types.includes('number')) ?? ALL_TYPES;
}

export function sharedTypes(left: Shape, right: Shape): TypeName[] {
  const types = new Set([...typesIn(left), ...typesIn(right)]);
  return [...types].filter((type) => admits(left, type) && admits(right, type));
}

export function isEmpty({ types }: Shape): boolean {
  return types?.length === 0;
}

/** The values that a `const` or the shortest `enum` lists. Other keywords may rule some of them out. */
export function listedValues({ parts }: Shape): { part: SchemaObject; key: string; values: unknown[] } | undefined {
  const lists = parts.flatMap((part) => {
    if ('const' in part) return [{ part, key: 'const', values: [part.const] }];
    return part.enum ? [{ part, key: 'enum', values: part.enum }] : [];
  });
  return lists.sort((left, right) => left.values.length - right.values.length)[0];
}

/** Spares compiling a validator for the usual enum, which says nothing but its type and its values. */
export function plainlyLists(shape: Shape, value: unknown): boolean {
  const [part, ...others] = shape.parts;
  if (!part || others.length > 0 || !admits(shape, typeOf(value))) return false;
  const isPlain = Object.keys(part).every((key) => key === 'type' || key === 'enum' || WITHOUT_EFFECT.has(key));
  return isPlain && part.enum?.includes(value) === true;
}

/** One of the two documents. It gives the same shape for the same parts, which is what ends a recursion. */
export class Side {
  readonly schemas: NamedSchemas;
  readonly judge: Judge;
  readonly #shapes = new Map<string, Shape>();
  readonly #plain = new Map<Schema, Shape>();
  readonly #chosen = new Map<string, Shape>();
  readonly #unions = new Map<SchemaObject, Union[]>();
  readonly #demands = new Map<Union, Schema[]>();
  readonly #alone = new Map<Union, Shape>();
  readonly #typeUnions = new Map<Shape, Union>();

  constructor(
    readonly age: Age,
    model: Model,
  ) {
    this.schemas = model.schemas;
    this.judge = new Judge(model);
  }

  shapeOf(schemas: Schema[]): Shape {
    const whole = allOf(schemas);
    return remember(this.#plain, whole, () => this.#shapeWith(whole, []));
  }

  #shapeWith(whole: Schema, choices: Choice[]): Shape {
    const types = typesOf(this.schemas, whole);
    const parts = partsOf(this.schemas, whole).filter((part) =>
      Object.keys(part).some((key) => !WITHOUT_EFFECT.has(key)),
    );
    const id = [
      this.age,
      types?.toSorted() ?? 'any',
      parts.map(identityOf).sort(),
      choices.map(({ union, index }) => `${identityOf(union)}.${index}`),
    ].join('|');
    return remember(this.#shapes, id, () => ({
      id,
      side: this,
      parts,
      schema: types?.length === 0 ? false : allOf(parts),
      types,
      choices,
      open: parts.flatMap((part) => this.#unionsOf(part)).filter((union) => !choices.some((it) => it.union === union)),
    }));
  }

  choose(shape: Shape, union: Union, index: number): Shape {
    const demands = remember(this.#demands, union, () => demandsOf(union));
    return remember(this.#chosen, `${shape.id} ${identityOf(union)}.${index}`, () =>
      this.#shapeWith(allOf([shape.schema, demands[index] ?? false]), [...shape.choices, { union, index }]),
    );
  }

  /** The union without the keywords beside it. */
  aloneOf(union: Union): Shape {
    const { owner, keyword, branches } = union;
    const { discriminator } = owner;
    const alone =
      keyword === 'oneOf' ? { oneOf: branches, ...(discriminator && { discriminator }) } : { anyOf: branches };
    return remember(this.#alone, union, () => this.shapeOf([alone]));
  }

  typeUnionOf(shape: Shape): Union {
    return remember(this.#typeUnions, shape, () => ({
      owner: shape.parts.find((part) => part.type) ?? {},
      keyword: 'type',
      branches: typesIn(shape).map((type) => ({ type: [type] })),
    }));
  }

  #unionsOf(owner: SchemaObject): Union[] {
    return remember(this.#unions, owner, () =>
      (['oneOf', 'anyOf'] as const).flatMap((keyword) => {
        const branches = owner[keyword];
        return branches ? [{ owner, keyword, branches }] : [];
      }),
    );
  }
}

/** Each branch, with the tags that lead to it, so that a changed mapping shows as a changed enum. */
function demandsOf({ owner: { discriminator }, keyword, branches }: Union): Schema[] {
  if (!discriminator || keyword !== 'oneOf') return branches;
  const { propertyName, mapping, fallback } = discriminator;
  return branches.map((branch, index): Schema => {
    const own = Object.keys(mapping).filter((tag) => mapping[tag] === index);
    const others = Object.keys(mapping).filter((tag) => mapping[tag] !== index);
    const tagged: Schema =
      index === fallback
        ? { properties: { [propertyName]: others.length > 0 ? { not: { enum: others } } : true } }
        : { properties: { [propertyName]: own.length > 0 && { enum: own } }, required: [propertyName] };
    return { allOf: [branch, tagged] };
  });
}
