import type { Schema } from '../../contract/model.js';
import { partsOf } from '../../schema/structure.js';
import { boundNeeds, boundOf } from './bounds.js';
import { restNeed } from './members.js';
import { byAge, descend, gap, type Need, originOf, type Question } from './question.js';
import { isEmpty, type Shape } from './shape.js';

function prefixLengthOf({ parts }: Shape): number {
  return Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
}

function itemAt({ side, parts }: Shape, index: number): Shape {
  return side.shapeOf(
    parts.flatMap((part): Schema[] => {
      const own = part.prefixItems?.[index] ?? part.items;
      if (own !== undefined) return [own];
      if (part.unevaluatedItems === undefined) return [];
      const evaluated = partsOf(side.schemas, part).some((it) => (it.prefixItems?.[index] ?? it.items) !== undefined);
      return evaluated ? [] : [part.unevaluatedItems];
    }),
  );
}

export function* arrayNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const prefix = Math.max(prefixLengthOf(inner), prefixLengthOf(outer));
  const closedAt = isEmpty(itemAt(inner, prefix)) ? prefixLengthOf(inner) : Number.POSITIVE_INFINITY;
  const longest = Math.min(boundOf(inner, 'maxItems')?.value ?? closedAt, closedAt);

  yield* boundNeeds(question, 'minItems', 0);
  yield* boundNeeds(question, 'maxItems', longest);
  const isUnique = ({ parts }: Shape): boolean => parts.some((part) => part.uniqueItems);
  if (isUnique(outer) && !isUnique(inner) && longest > 1) {
    const [, message] = byAge(question, 'Items may now repeat.', 'Items must now be unique.');
    yield gap({ code: 'bound-changed', message, origin: originOf(question, 'uniqueItems') });
  }
  for (let index = 0; index < Math.min(prefix, longest); index++) {
    yield descend(question, `[${index}]`, itemAt(inner, index), itemAt(outer, index));
  }
  if (longest > prefix) yield restNeed(question, 'items', itemAt(inner, prefix), itemAt(outer, prefix));
}
