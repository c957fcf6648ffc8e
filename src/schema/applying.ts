/** Which schemas apply to one value, once its unions and conditions are decided. */
import type { Schema, SchemaObject } from '../contract/model.js';
import { isRecord } from '../contract/record.js';
import type { Judge, View } from './judge.js';
import { fieldOf } from './plain.js';
import { hiddenNamesOf, partsOf } from './structure.js';
import { branchFor, type Union, unionsOf } from './union.js';

export interface Applying {
  parts: SchemaObject[];
  /** The conditions that were tested, whichever way they came out. */
  conditions: Schema[];
  /** The properties that stay out in this direction. */
  hidden: string[];
}

/** Given the branches that match, returns those to go on with. */
export type Decide = (union: Union, matching: Schema[]) => Schema[];

const unconditional: Record<View, WeakMap<object, Applying>> = {
  request: new WeakMap(),
  reply: new WeakMap(),
  draft: new WeakMap(),
};

export function isConditional(part: SchemaObject): boolean {
  return (part.anyOf ?? part.oneOf ?? part.if ?? part.dependentSchemas) !== undefined;
}

export function applying(judge: Judge, roots: readonly Schema[], value: unknown, view: View, decide: Decide): Applying {
  const only = roots.length === 1 && typeof roots[0] === 'object' ? roots[0] : undefined;
  const known = only && unconditional[view].get(only);
  if (known) return known;

  const { schemas } = judge;
  const direction = view === 'request' ? 'request' : 'reply';
  const found: Applying = { parts: [], conditions: [], hidden: [] };
  const add = (schema: Schema): void => {
    const added = partsOf(schemas, schema).filter((part) => !found.parts.includes(part));
    found.parts.push(...added);
    found.hidden.push(...hiddenNamesOf(schemas, added, direction));
  };
  roots.forEach(add);
  // The list grows while it is walked, as branches bring in their own parts.
  for (const part of found.parts) {
    for (const union of unionsOf(schemas, part, direction)) {
      const { tag, branches } = union;
      const matching =
        tag && isRecord(value)
          ? branches.filter((_, index) => index === branchFor(tag, value))
          : branches.filter((branch) => judge.accepts(branch, value, view, found.hidden));
      decide(union, matching).forEach(add);
    }
    if (part.if !== undefined) {
      found.conditions.push(part.if);
      add((judge.accepts(part.if, value, view) ? part.then : part.else) ?? true);
    }
    for (const [name, dependent] of Object.entries(part.dependentSchemas ?? {})) {
      if (isRecord(value) && fieldOf(value, name) !== undefined) add(dependent);
    }
  }
  if (only && !found.parts.some(isConditional)) unconditional[view].set(only, found);
  return found;
}
