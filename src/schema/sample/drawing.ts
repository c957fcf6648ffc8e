/** What the makers of each type share while one value is being made. */
import type { NamedSchemas, Schema, SchemaObject } from '../../contract/model.js';
import type { Loc } from '../fault.js';
import type { Format } from '../rules.js';
import type { Direction } from '../structure.js';
import type { Random } from './random.js';

/** How many optional fields and items a value gets. */
export type Fullness = 'all' | 'some' | 'none';

/** Sizes past this are refused rather than made. */
export const LARGEST_SIZE = 100_000;

/** Where a value stands within the whole. */
export interface Place {
  loc: Loc;
  /** The field's name after its owner's, such as `customer name`. */
  name: string;
  /** The named schemas that it lies within, which is how recursion is noticed. */
  within: readonly string[];
  fullness: Fullness;
  examples: boolean;
  /** How many values have been refused here. Each refusal makes the next try less conventional. */
  attempt: number;
}

/** A schema with its choices made. */
export interface Shape {
  /** All of these apply. */
  parts: SchemaObject[];
  /** The value must match none of these. */
  rivals: Schema[];
}

/** Stands in for a value that could not be made. */
export class Impossible {
  constructor(
    readonly loc: Loc,
    readonly cause: string,
  ) {}
}

export interface Drawing {
  schemas: NamedSchemas;
  bigint: boolean;
  formats: Record<string, Format> | undefined;
  direction: Direction;
  random: Random;
  /** A value that meets all of the schemas, or an `Impossible`. */
  draw(schemas: Schema[], place: Place): unknown;
  /** A copy of an example without the fields that stay out in this direction. */
  shown(schemas: Schema[], example: unknown): unknown;
}

export function inside(place: Place, step: string | number): Place {
  const name = typeof step === 'number' ? place.name : `${place.name.split(' ').at(-1)} ${step}`;
  return { ...place, loc: [...place.loc, step], name, attempt: 0 };
}
