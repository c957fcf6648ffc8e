import type { Schema } from '../contract/model.js';
import { lazily } from './engine.js';
import type { Judge } from './judge.js';
import { targetOf } from './outline.js';

/**
 * A function that is being written. Text from a document enters it only through `literal`, and every other value by
 * reference, through `bind`.
 */
export class Source {
  private readonly bound: unknown[] = [];

  /** The name under which the code can use this value. */
  bind(value: unknown): string {
    const index = this.bound.indexOf(value);
    return `$${index >= 0 ? index : this.bound.push(value) - 1}`;
  }

  literal(text: string): string {
    return JSON.stringify(text);
  }

  /** Makes a function of `value` from its statements. */
  compile<Output>(statements: string): (value: unknown) => Output {
    const names = this.bound.map((_, index) => `$${index}`);
    return new Function(...names, `'use strict'; return (value) => {\n${statements}\n};`)(...this.bound);
  }
}

/** One function for each schema, made when it is first called, so that a schema may hold itself. */
export function perSchema<Output>(
  judge: Judge,
  make: (schema: Schema) => (value: unknown) => Output,
): (schema: Schema) => (value: unknown) => Output {
  const made = new Map<Schema, (value: unknown) => Output>();
  return (given) => {
    const schema = targetOf(judge, given);
    const run = made.get(schema) ?? lazily(() => make(schema));
    made.set(schema, run);
    return run;
  };
}
