import { isLazy, type Run } from './lazily.js';
import type { Tag } from './union.js';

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

  /** An expression that calls this function. */
  call(run: Run<unknown>, argument: string): string {
    return `${this.bind(run)}${isLazy(run) ? '.current' : ''}(${argument})`;
  }

  literal(text: string): string {
    return JSON.stringify(text);
  }

  /** Makes a function of `value` from its statements. */
  compile<Output>(statements: string): Run<Output> {
    const names = this.bound.map((_, index) => `$${index}`);
    return new Function(...names, `'use strict'; return (value) => {\n${statements}\n};`)(...this.bound);
  }
}

/** Whether `value` is an object whose fields can be read as they are: no array, file, `Map` or `Date`. */
export const IS_PLAIN_OBJECT = `typeof value === 'object' && value !== null && !Array.isArray(value) &&
  value.toJSON === undefined && value[Symbol.toStringTag] === undefined`;

/** Hands a plain object whose tag is a known string to that tag's branch, and any other value to `otherwise`. */
export function byTag<Output>(tag: Tag, branches: Run<Output>[], otherwise: Run<Output>): Run<Output> {
  const source = new Source();
  const cases = [...tag.branches].map(
    ([text, index]) => `case ${source.literal(text)}: return ${source.call(branches[index] ?? otherwise, 'value')};`,
  );
  return source.compile(`
    if (${IS_PLAIN_OBJECT}) switch (value[${source.literal(tag.name)}]) {
      ${cases.join('\n')}
    }
    return ${source.call(otherwise, 'value')};`);
}
