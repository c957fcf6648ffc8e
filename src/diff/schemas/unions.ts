import type { Schema } from '../../contract/model.js';
import type { Difference } from '../change.js';
import { areDisjoint } from './disjoint.js';
import { namesIn } from './members.js';
import { byAge, descend, type Need, originOf, type Question } from './question.js';
import { type Choice, type Shape, sharedTypes, typesIn, type Union } from './shape.js';

const MOST_CHOICES = 8;
const MOST_COMBINATIONS = 256;

/** Takes the inner shape apart into its alternatives, and then finds each a branch of the outer one. */
export function* unionNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const hasSeveralTypes = inner.types !== undefined && typesIn(inner).length > 1;
  const split = inner.open[0] ?? (hasSeveralTypes ? inner.side.typeUnionOf(inner) : undefined);
  const [target] = outer.open;
  if (split) {
    for (const index of split.branches.keys())
      yield descend(question, '', inner.side.choose(inner, split, index), outer);
  } else if (target) {
    yield branchNeed(question, target);
  }
}

function branchNeed(question: Question, union: Union): Need {
  const { inner, outer } = question;
  const candidates = union.branches
    .map((branch, index) => {
      const shape = outer.side.choose(outer, union, index);
      return { question: { ...question, outer: shape }, likeness: likeness(inner, shape, branch) };
    })
    .sort((left, right) => right.likeness - left.likeness);
  const [best] = candidates;
  return {
    options: candidates.map(({ question }) => [question]),
    blame: best && best.likeness >= 0.5 ? { step: '', question: best.question } : alternativeChanged(question),
  };
}

function branchOf({ union, index }: Choice): Schema {
  return union.branches[index] ?? false;
}

function nameOf(branch: Schema): string | undefined {
  return typeof branch === 'boolean' ? undefined : (branch.$ref ?? branch.title);
}

/** From 0.5 up, the two are taken for one alternative in two versions. That shapes the report, never the verdict. */
function likeness(inner: Shape, outer: Shape, branch: Schema): number {
  const shared = sharedTypes(inner, outer);
  if (shared.length === 0) return -1;
  const name = nameOf(branch);
  const namesake = name !== undefined && inner.choices.some((choice) => nameOf(branchOf(choice)) === name) ? 2 : 0;
  if (areDisjoint(inner, outer, 'exact')) return namesake;
  const [ours, theirs] = [namesIn(inner.parts), namesIn(outer.parts)];
  if (!shared.includes('object') || ours.size === 0 || theirs.size === 0) return namesake + 0.5;
  const common = [...ours].filter((it) => theirs.has(it)).length;
  return namesake + (2 * common) / (ours.size + theirs.size);
}

function labelOf(choice: Choice): string {
  return nameOf(branchOf(choice)) ?? `number ${choice.index + 1}`;
}

function alternativeChanged(question: Question): Difference {
  const choice = question.inner.choices.findLast(({ union }) => union.keyword !== 'type');
  const [, fate] = byAge(question, 'added', 'removed');
  const [, whole] = byAge(question, 'The alternatives gave way to a wider schema.', 'No alternative admits all of it.');
  return {
    code: 'alternative-changed',
    message: choice ? `The alternative ${labelOf(choice)} was ${fate}.` : whole,
    origin: originOf(question, 'oneOf', 'anyOf'),
  };
}

/** The other branches of the `oneOf`s in which the shape has chosen. A discriminator leaves none. */
function rivalsOf({ choices }: Shape): Choice[] {
  return choices
    .filter(({ union }) => union.keyword === 'oneOf' && !union.owner.discriminator)
    .flatMap(({ union, index }) =>
      [...union.branches.keys()].filter((it) => it !== index).map((index) => ({ union, index })),
    );
}

/** A value must fail each other branch of a `oneOf`: plainly, or because it already failed one that is no tighter. */
export function* rivalNeeds(question: Question): Generator<Need> {
  const { inner, outer, mode } = question;
  if (mode === 'survey') return;
  const failed = rivalsOf(inner);
  for (const rival of rivalsOf(outer)) {
    const shape = outer.side.shapeOf([branchOf(rival)]);
    if (areDisjoint(inner, shape, mode)) continue;
    const likeliestFirst = failed.toSorted((left, right) => distance(left, rival) - distance(right, rival));
    function* options(): Generator<Question[]> {
      for (const it of likeliestFirst) yield [{ ...question, inner: shape, outer: inner.side.shapeOf([branchOf(it)]) }];
    }
    yield {
      options: options(),
      blame: {
        code: 'alternatives-overlap',
        message: `A value of another alternative may match ${labelOf(rival)} too.`,
        origin: originOf(question, 'oneOf'),
      },
    };
  }
}

function distance(left: Choice, right: Choice): number {
  return Math.abs(left.index - right.index);
}

/** Whether there are too many ways to combine the branches of several unions to try each. */
export function isTangled({ inner, outer }: Question): boolean {
  return [inner, outer].some(({ open, choices }) => {
    if (open.length > 0 && choices.length >= MOST_CHOICES) return true;
    return open.length > 1 && open.reduce((count, { branches }) => count * branches.length, 1) > MOST_COMBINATIONS;
  });
}

/** Holds each outer union, on its own, against one of the inner shape's. */
export function* pairUnions(question: Question): Generator<Need> {
  const unionsOf = ({ open, choices }: Shape): Union[] => [...choices.map(({ union }) => union), ...open];
  const given = unionsOf(question.inner).map((union) => question.inner.side.aloneOf(union));
  for (const union of unionsOf(question.outer)) {
    const outer = question.outer.side.aloneOf(union);
    yield {
      options: given.map((inner) => [{ ...question, inner, outer, mode: 'exact' }]),
      blame: {
        code: 'condition-changed',
        message: 'One of several unions that apply together changed.',
        origin: originOf(question, 'oneOf', 'anyOf'),
      },
    };
  }
}
