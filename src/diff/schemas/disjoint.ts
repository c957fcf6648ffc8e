import { canonical } from '../../schema/compare.js';
import { boundOf } from './bounds.js';
import { isFreeForm, memberOf } from './members.js';
import type { Mode } from './question.js';
import { isEmpty, listedValues, type Shape, sharedTypes } from './shape.js';

const DEPTH = 3;

/** Whether it is plain that no value of `sent` passes `other`. A no means only that it was not shown. */
export function areDisjoint(sent: Shape, other: Shape, mode: Mode, depth = DEPTH): boolean {
  const [ours, theirs] = [sent, other].map((shape) => listedValues(shape)?.values.map(canonical));
  if (ours && theirs && !ours.some((value) => theirs.includes(value))) return true;

  const byType = sharedTypes(sent, other).every((type) => {
    if (type === 'integer' || type === 'number') return liesBelow(sent, other) || liesBelow(other, sent);
    return type === 'object' && depth > 0 && objectsDiffer(sent, other, mode, depth - 1);
  });
  if (byType || depth === 0) return byType;
  return other.open.some((union) =>
    union.branches.every((_, index) => areDisjoint(sent, other.side.choose(other, union, index), mode, depth - 1)),
  );
}

function liesBelow(low: Shape, high: Shape): boolean {
  const [top, bottom] = [boundOf(low, 'maximum'), boundOf(high, 'minimum')];
  if (!top || !bottom) return false;
  return top.value < -bottom.value || (top.value === -bottom.value && (top.exclusive || bottom.exclusive));
}

function objectsDiffer(sent: Shape, other: Shape, mode: Mode, depth: number): boolean {
  const required = new Set([...sent.parts, ...other.parts].flatMap((part) => part.required ?? []));
  return [...required].some((name) => {
    const [ours, theirs] = [memberOf(sent, name), memberOf(other, name)];
    const isUnsent = !ours.named && ours.schemas.length === 0 && !isFreeForm(sent) && sent.open.length === 0;
    if (mode !== 'exact' && isUnsent) return true;
    const [left, right] = [sent.side.shapeOf(ours.schemas), other.side.shapeOf(theirs.schemas)];
    return isEmpty(left) || isEmpty(right) || areDisjoint(left, right, mode, depth);
  });
}
