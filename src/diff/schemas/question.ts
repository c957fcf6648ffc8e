import type { SchemaObject } from '../../contract/model.js';
import type { Direction } from '../../schema/structure.js';
import { type ChangeCode, type Difference, type Origin, transition } from '../change.js';
import type { Shape } from './shape.js';

/**
 * - `usage` asks about values as they are really sent: with the properties that their schema names, and no hidden ones.
 * - `survey` also objects to what is merely new. It finds the safe changes.
 * - `exact` asks as JSON Schema does. Conditions need it, because any property in them changes their meaning.
 */
export type Mode = 'usage' | 'survey' | 'exact';

/** Is every value of `inner` a value of `outer`? One is from the old document, the other from the new. */
export interface Question {
  inner: Shape;
  outer: Shape;
  direction: Direction;
  mode: Mode;
}

/** A step down to a smaller question: `.name`, `[]`, or nothing. */
export interface Descent {
  step: string;
  question: Question;
}

/** Something that a yes depends on. It is met if all the questions of any one option are answered yes. */
export interface Need {
  options: Iterable<Question[]>;
  /** What to report if it is not met. A descent leads to one of the options. */
  blame: Difference | Descent;
}

/** A need that nothing can meet. */
export function gap(difference: Difference): Need {
  return { options: [], blame: difference };
}

export function descend(from: Question, step: string, inner: Shape, outer: Shape): Need {
  const question = { ...from, inner, outer };
  return { options: [[question]], blame: { step, question } };
}

/** Puts something about the inner and the outer shape in the order old, new. */
export function byAge<Value>({ inner }: Question, ofInner: Value, ofOuter: Value): [was: Value, is: Value] {
  return inner.side.age === 'old' ? [ofInner, ofOuter] : [ofOuter, ofInner];
}

/** The words for values that the inner shape has and the outer one lacks. */
export function allowance({ inner }: Question): string {
  return inner.side.age === 'old' ? 'no longer allowed' : 'now allowed';
}

/** Where the keyword is written: in the new document if it is there, else in the old. */
export function originOf(question: Question, ...keys: (keyof SchemaObject)[]): Origin | undefined {
  for (const { parts, side } of byAge(question, question.inner, question.outer).reverse()) {
    for (const key of keys) {
      const node = parts.find((part) => key in part);
      if (node) return { age: side.age, node, key };
    }
  }
  return undefined;
}

/** A keyword as one shape has it. */
export interface Setting {
  part: SchemaObject;
  key: string;
  text: string;
}

export function settingChanged(
  question: Question,
  code: ChangeCode,
  name: string,
  inner: Setting | undefined,
  outer: Setting | undefined,
): Need {
  const [was, is] = byAge(question, inner, outer);
  const written = is ?? was;
  return gap({
    code,
    message: transition(name, was?.text, is?.text),
    origin: written && { age: is ? 'new' : 'old', node: written.part, key: written.key },
  });
}
