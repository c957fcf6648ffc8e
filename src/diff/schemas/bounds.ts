import type { SchemaObject } from '../../contract/model.js';
import { type Need, type Question, type Setting, settingChanged } from './question.js';
import { admits, type Shape } from './shape.js';

export type BoundKeyword = `${'min' | 'max'}${'imum' | 'Length' | 'Items' | 'Properties'}`;

/** A lower bound is negated, so that smaller is tighter for both kinds. */
export interface Bound {
  value: number;
  exclusive: boolean;
}

const EXCLUSIVE: Partial<Record<BoundKeyword, 'exclusiveMinimum' | 'exclusiveMaximum'>> = {
  minimum: 'exclusiveMinimum',
  maximum: 'exclusiveMaximum',
};

function signOf(keyword: BoundKeyword): number {
  return keyword.startsWith('min') ? -1 : 1;
}

function isWithin(inner: Bound, outer: Bound): boolean {
  return inner.value < outer.value || (inner.value === outer.value && (inner.exclusive || !outer.exclusive));
}

export function boundOf({ parts }: Shape, keyword: BoundKeyword): (Bound & Setting) | undefined {
  let tightest: (Bound & Setting) | undefined;
  const consider = (part: SchemaObject, key: BoundKeyword | 'exclusiveMinimum' | 'exclusiveMaximum'): void => {
    const written = part[key];
    if (written === undefined) return;
    const exclusive = key !== keyword;
    const text = exclusive ? `${written} (exclusive)` : String(written);
    const bound = { value: written * signOf(keyword), exclusive, part, key, text };
    if (!tightest || !isWithin(tightest, bound)) tightest = bound;
  };
  for (const part of parts) {
    consider(part, keyword);
    consider(part, EXCLUSIVE[keyword] ?? keyword);
  }
  return tightest;
}

/** Whether no value of the shape goes past the limit. */
export function staysWithin(shape: Shape, keyword: BoundKeyword, limit: Bound): boolean {
  const bound = boundOf(shape, keyword);
  if (!bound) return false;
  if (isWithin(bound, limit)) return true;
  if (admits(shape, 'number')) return false;
  const whole = bound.exclusive ? Math.ceil(bound.value) - 1 : Math.floor(bound.value);
  return isWithin({ value: whole, exclusive: false }, limit);
}

/** `implied` is a bound that the inner shape keeps without stating it, such as 0 for a length. */
export function* boundNeeds(question: Question, keyword: BoundKeyword, implied?: number): Generator<Need> {
  const limit = boundOf(question.outer, keyword);
  if (!limit || staysWithin(question.inner, keyword, limit)) return;
  if (implied !== undefined && isWithin({ value: implied * signOf(keyword), exclusive: false }, limit)) return;
  yield settingChanged(question, 'bound-changed', keyword, boundOf(question.inner, keyword), limit);
}
