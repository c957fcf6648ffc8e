import type { TypeName } from '../../contract/model.js';
import { listValues } from '../change.js';
import { arrayNeeds } from './arrays.js';
import { conditionNeeds } from './conditions.js';
import { objectNeeds } from './objects.js';
import { allowance, byAge, gap, type Need, originOf, type Question, settingChanged } from './question.js';
import { numberNeeds, stringNeeds } from './scalars.js';
import { admits, isEmpty, listedValues, plainlyLists, type Shape, sharedTypes, typesIn } from './shape.js';
import { isTangled, pairUnions, rivalNeeds, unionNeeds } from './unions.js';

/** What must be so for every value of the inner shape to be one of the outer. What no rule proves is a gap. */
export function* needsOf(question: Question): Generator<Need> {
  const { inner, outer } = question;
  if (isEmpty(inner)) return;
  const listed = listedValues(inner);
  if (listed) {
    yield* valueNeeds(question, listed.values);
  } else if (isTangled(question)) {
    yield* keywordNeeds({ ...question, mode: 'exact' });
    yield* pairUnions(question);
  } else if (sharedTypes(inner, outer).length === 0) {
    yield* typeNeeds(question);
  } else if (inner.open.length > 0 || outer.open.length > 0) {
    yield* unionNeeds(question);
  } else {
    yield* keywordNeeds(question);
    yield* rivalNeeds(question);
  }
}

function* keywordNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const shared = sharedTypes(inner, outer);
  const listed = listedValues(outer);
  if (listed && typesIn(inner).every((type) => type === 'null' || type === 'boolean')) {
    yield* valueNeeds(question, [null, true, false]);
  } else if (listed) {
    const setting = { ...listed, text: `[${listValues(listed.values)}]` };
    yield settingChanged(question, 'enum-changed', 'The list of values', undefined, setting);
  } else {
    yield* typeNeeds(question);
    if (shared.includes('integer') || shared.includes('number')) yield* numberNeeds(question);
    if (shared.includes('string')) yield* stringNeeds(question);
    if (shared.includes('array')) yield* arrayNeeds(question);
    if (shared.includes('object')) yield* objectNeeds(question);
    yield* conditionNeeds(question);
  }
}

/** Where the values can be listed, the validator itself gives the answer. */
function* valueNeeds(question: Question, values: unknown[]): Generator<Need> {
  const { inner, outer, direction } = question;
  const accepts = (shape: Shape, value: unknown): boolean =>
    plainlyLists(shape, value) || shape.side.judge.accepts(shape.schema, value, direction);
  const lost = values.filter((value) => !accepts(outer, value) && accepts(inner, value));
  if (lost.length === 0) return;
  const [noun, verb] = lost.length > 1 ? ['values', 'are'] : ['value', 'is'];
  yield gap({
    code: lost.length === 1 && lost[0] === null ? 'nullability-changed' : 'enum-changed',
    message: `The ${noun} ${listValues(lost)} ${verb} ${allowance(question)}.`,
    origin: originOf(question, 'enum', 'const', 'type'),
  });
}

function* typeNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const lost = typesIn(inner).filter((type) => !admits(outer, type));
  if (lost.length === 0) return;
  const origin = originOf(question, 'type', 'oneOf', 'anyOf');
  const isWhole = inner.choices.length === 0;
  if (lost.join() === 'null') {
    yield gap({ code: 'nullability-changed', message: `The value null is ${allowance(question)}.`, origin });
  } else {
    const [was, is] = byAge(question, inner.types, outer.types).map(describeTypes);
    const message = isWhole
      ? `The type went from ${was} to ${is}.`
      : `The type ${describeTypes(lost)} is ${allowance(question)}.`;
    yield gap({ code: 'type-changed', message, origin });
  }
}

function describeTypes(types: TypeName[] | undefined): string {
  return types === undefined ? 'anything' : types.join(' or ') || 'nothing';
}
