/**
 * A schema cut down to what a type can say, in the part of JSON Schema that openapi-typescript translates faithfully.
 * The `x-` keys stand for what JSON Schema has no word for.
 */
export interface Shape {
  type?: 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';
  enum?: unknown[];
  allOf?: Shape[];
  anyOf?: Shape[];
  items?: Shape;
  prefixItems?: Shape[];
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape;
  /** A type that TypeScript has built in, such as `Date`, with its type arguments. */
  'x-builtin'?: { name: string; of: Shape[] };
  /** A key of `Model.schemas`. */
  'x-ref'?: string;
  /** An element of a tuple that is not plainly there. */
  'x-element'?: { kind: 'optional' | 'rest'; shape: Shape };
  /** The doc comment of a property. Most shapes are only compared, and never need it. */
  'x-comment'?: () => string;
}

export function builtin(name: string, ...of: Shape[]): Shape {
  return { type: 'object', 'x-builtin': { name, of } };
}

export function reference(name: string): Shape {
  return { type: 'object', 'x-ref': name };
}

export function element(kind: 'optional' | 'rest', shape: Shape): Shape {
  return { type: 'object', 'x-element': { kind, shape } };
}

export const UNKNOWN = builtin('unknown');
export const NEVER = builtin('never');
export const UNDEFINED = builtin('undefined');

export function union(shapes: Shape[]): Shape {
  if (shapes.includes(UNKNOWN)) return UNKNOWN;
  const members = shapes.flatMap((shape) => shape.anyOf ?? [shape]).filter((shape) => shape !== NEVER);
  return members.length > 1 ? { anyOf: members } : (members[0] ?? NEVER);
}

export function intersection(shapes: Shape[]): Shape {
  if (shapes.includes(NEVER)) return NEVER;
  const members = shapes.flatMap((shape) => shape.allOf ?? [shape]).filter((shape) => shape !== UNKNOWN);
  return members.length > 1 ? { allOf: members } : (members[0] ?? UNKNOWN);
}

function childrenOf(shape: Shape): Shape[] {
  return [
    ...(shape.allOf ?? shape.anyOf ?? shape.prefixItems ?? shape['x-builtin']?.of ?? []),
    ...Object.values(shape.properties ?? {}),
    ...[shape.items, shape.additionalProperties, shape['x-element']?.shape].filter((child) => child !== undefined),
  ];
}

/** The named schemas that a shape mentions. */
export function referencesIn(shape: Shape): string[] {
  return shape['x-ref'] === undefined ? childrenOf(shape).flatMap(referencesIn) : [shape['x-ref']];
}

/** Whether it is short enough to be written twice. */
export function isPlain(shape: Shape): boolean {
  return shape.properties === undefined && childrenOf(shape).every(isPlain);
}
