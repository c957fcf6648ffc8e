/** Makes a schema's choices (branches, conditions, type), which leaves only plain constraints. */
import type { Schema, SchemaObject, TypeName } from '../../contract/model.js';
import { partsOf, resolve, typesOf } from '../structure.js';
import { valuesOf } from './bounds.js';
import { type Drawing, Impossible, type Place, type Shape } from './drawing.js';

const TYPES: TypeName[] = ['string', 'integer', 'number', 'boolean', 'object', 'array', 'null'];

const HINTS: [TypeName, (keyof SchemaObject)[]][] = [
  ['object', ['properties', 'required', 'additionalProperties', 'patternProperties', 'minProperties', 'propertyNames']],
  ['array', ['items', 'prefixItems', 'contains', 'minItems', 'maxItems']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
];

/** The scalars that each `const` and `enum` among these allows. */
function literalsOf({ schemas }: Drawing, given: Schema[]): unknown[][] {
  const parts = given.flatMap((schema) => partsOf(schemas, schema));
  return [...valuesOf(parts, 'const').map((value) => [value]), ...valuesOf(parts, 'enum')];
}

/** Null says least, and a branch that leads back to where we are may never end. */
function chooseBranch(drawing: Drawing, branches: Schema[], beside: Schema[], place: Place): number {
  const { schemas, random } = drawing;
  const fixed = literalsOf(drawing, beside);
  const agrees = (values: unknown[]): boolean =>
    values.some((value) => typeof value === 'object' || fixed.every((others) => others.includes(value)));
  const all = branches.map((_, index) => index);
  const possible = all.filter((index) => literalsOf(drawing, branches.slice(index, index + 1)).every(agrees));
  const indexes = possible.length > 0 ? possible : all;
  if (indexes.length === 0) return 0;
  if (place.attempt > 2) return random.pick(indexes);
  const ranks = branches.map((branch) => {
    if (valuesOf(partsOf(schemas, branch), '$ref').some((name) => place.within.includes(name))) return 2;
    return typesOf(schemas, branch)?.every((type) => type === 'null') ? 1 : 0;
  });
  const least = Math.min(...indexes.map((index) => ranks[index] ?? 0));
  const best = indexes.filter((index) => ranks[index] === least);
  return place.examples && place.attempt === 0 ? (best[0] ?? 0) : random.pick(best);
}

function tagOf({ discriminator }: SchemaObject, branch: number): Schema {
  const tags = Object.entries(discriminator?.mapping ?? {}).filter(([, index]) => index === branch);
  if (!discriminator || tags.length === 0) return true;
  const { propertyName } = discriminator;
  // A mapping's keys are text, even where the tag is a number or a boolean.
  const values = tags.flatMap(([tag]) => (/^(true|false|0|-?[1-9]\d*)$/.test(tag) ? [tag, JSON.parse(tag)] : [tag]));
  return { properties: { [propertyName]: { enum: values } }, required: [propertyName] };
}

export function chooseShape(drawing: Drawing, given: Schema[], place: Place): Shape | Impossible {
  const { schemas, random } = drawing;
  const parts = new Set<SchemaObject>();
  const rivals: Schema[] = [];
  const queue = [...given];
  for (const part of queue) {
    if (part === false) return new Impossible(place.loc, 'its schema allows nothing');
    if (part === true || parts.has(part)) continue;
    parts.add(part);
    if (part.$ref !== undefined) queue.push(resolve(schemas, part.$ref));
    queue.push(...(part.allOf ?? []));
    if (part.not !== undefined) rivals.push(part.not);
    if (part.anyOf) queue.push(part.anyOf[chooseBranch(drawing, part.anyOf, queue, place)] ?? false);
    if (part.oneOf) {
      const chosen = chooseBranch(drawing, part.oneOf, queue, place);
      queue.push(part.oneOf[chosen] ?? false, tagOf(part, chosen));
      if (!part.discriminator) rivals.push(...part.oneOf.filter((_, index) => index !== chosen));
    }
    if (part.if !== undefined) {
      const holds = random.chance(0.5);
      queue.push(...(holds ? [part.if, part.then ?? true] : [part.else ?? true]));
      if (!holds) rivals.push(part.if);
    }
    for (const [name, dependent] of Object.entries(part.dependentSchemas ?? {})) {
      if (random.chance(0.5)) queue.push(dependent);
      else rivals.push({ required: [name] });
    }
  }
  return { parts: [...parts], rivals };
}

export function chooseType(drawing: Drawing, { parts }: Shape, place: Place): TypeName | undefined {
  const declared = valuesOf(parts, 'type');
  const allowed = TYPES.filter((type) =>
    declared.every((types) => types.includes(type) || (type === 'integer' && types.includes('number'))),
  );
  if (allowed.length === 0) return undefined;
  if (place.attempt > 3) return drawing.random.pick(allowed);
  const hinted = HINTS.filter(([, keywords]) => parts.some((part) => keywords.some((keyword) => keyword in part)));
  const usual = [...hinted.map(([type]) => type), ...(declared[0] ?? [])].filter((type) => type !== 'null');
  const type = usual.find((each) => allowed.includes(each)) ?? allowed[0];
  const endless = place.fullness === 'none' && place.loc.length > 4 && (type === 'object' || type === 'array');
  return endless && allowed.includes('null') ? 'null' : type;
}
