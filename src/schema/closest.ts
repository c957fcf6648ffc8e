import type { Schema } from '../contract/model.js';
import { isRecord } from '../contract/record.js';
import type { Judge } from './judge.js';
import { type Direction, partsOf, possiblePartsOf, propertiesOf, typeOf, typesOf } from './structure.js';

/** The branches that are meant for a value of this type. */
export function branchesForType(judge: Judge, branches: Schema[], value: unknown): Schema[] {
  const type = value instanceof Blob ? 'string' : typeOf(value);
  return branches.filter((branch) => {
    const types = typesOf(judge.schemas, branch);
    return !types || types.includes(type) || (type === 'integer' && types.includes('number'));
  });
}

function likeness(judge: Judge, branch: Schema, value: unknown, direction: Direction): number {
  const parts = possiblePartsOf(judge.schemas, branch);
  if (Array.isArray(value)) {
    const items = parts.flatMap((part) => part.items ?? []);
    return value.slice(0, 10).filter((item) => items.some((schema) => judge.accepts(schema, item, direction))).length;
  }
  if (!isRecord(value)) return 0;
  const required = partsOf(judge.schemas, branch).flatMap((part) => part.required ?? []);
  let score = required.reduce((sum, name) => sum + (Object.hasOwn(value, name) ? 1 : -1), 0);
  for (const [name, given] of propertiesOf(parts)) {
    if (!Object.hasOwn(value, name)) continue;
    const isTag = given.some((schema) => partsOf(judge.schemas, schema).some((part) => 'const' in part || part.enum));
    const fits = given.some((schema) => judge.accepts(schema, value[name], direction));
    score += fits ? (isTag ? 6 : 3) : isTag ? -3 : 2;
  }
  return score;
}

/** The branch that the sender most likely meant, so that only its faults are told. */
export function closestBranch(judge: Judge, branches: Schema[], value: unknown, direction: Direction): Schema[] {
  const scores = branches.map((branch) => likeness(judge, branch, value, direction));
  const best = scores.indexOf(Math.max(...scores));
  return branches.slice(best, best + 1);
}
