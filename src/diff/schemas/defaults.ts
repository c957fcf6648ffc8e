import type { Schema } from '../../contract/model.js';
import { canonical } from '../../schema/compare.js';
import { annotatedPartsOf } from '../../schema/structure.js';
import { type Difference, transition } from '../change.js';
import type { Side } from './shape.js';

/** A new default only says what was left unsaid. One that changes or goes alters what a request means. */
export function defaultChange(
  name: string,
  old: Side,
  oldSchema: Schema,
  current: Side,
  newSchema: Schema,
): { difference: Difference; breaking: boolean } | undefined {
  const [was, is] = [old.judge.defaultOf(oldSchema), current.judge.defaultOf(newSchema)].map(
    (found) => found && canonical(found.value),
  );
  if (was === is) return undefined;
  const [side, schema] = is ? [current, newSchema] : [old, oldSchema];
  const node = annotatedPartsOf(side.schemas, schema).find((part) => 'default' in part);
  return {
    breaking: was !== undefined,
    difference: {
      code: 'default-changed',
      message: transition(name, was ?? 'none', is ?? 'none'),
      origin: node && { age: side.age, node, key: 'default' },
    },
  };
}
