import { getOwn } from '../../contract/record.js';
import { allOf } from '../../schema/structure.js';
import type { Age, Origin } from '../change.js';
import { boundNeeds } from './bounds.js';
import { defaultChange } from './defaults.js';
import { isFreeForm, type Member, memberOf, namesIn, restNeed, restOf } from './members.js';
import { byAge, descend, gap, type Need, originOf, type Question } from './question.js';
import { isEmpty, type Shape } from './shape.js';

export function* objectNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const parts = [...inner.parts, ...outer.parts];
  for (const name of namesIn(parts)) yield* propertyNeeds(question, name);

  const patterns = new Set(parts.flatMap((part) => Object.keys(part.patternProperties ?? {})));
  for (const pattern of [...patterns, undefined]) {
    yield restNeed(question, 'properties', restOf(inner, pattern), restOf(outer, pattern));
  }
  yield* boundNeeds(question, 'minProperties', new Set(inner.parts.flatMap((part) => part.required ?? [])).size);
  yield* boundNeeds(question, 'maxProperties');
  yield* dependencyNeeds(question);
}

function originOfMember({ listing }: Member, age: Age, name: string): Origin | undefined {
  return listing?.owner.properties && { age, node: listing.owner.properties, key: name };
}

/** Whether the shape has a place for a name that it does not list. */
function hasRoomFor(shape: Shape, { schemas, hidden }: Member): boolean {
  return !hidden && (schemas.length > 0 ? !isEmpty(shape.side.shapeOf(schemas)) : isFreeForm(shape));
}

function* propertyNeeds(question: Question, name: string): Generator<Need> {
  const { inner, outer, direction, mode } = question;
  const given = memberOf(inner, name, mode === 'exact' ? undefined : direction);
  const wanted = memberOf(outer, name, mode === 'exact' ? undefined : direction);
  const [was, is] = byAge(question, given, wanted);
  const [givenShape, wantedShape] = [inner.side.shapeOf(given.schemas), outer.side.shapeOf(wanted.schemas)];
  const innerIsOld = inner.side.age === 'old';
  const isDemanded = wanted.required && !given.required;

  if (mode !== 'exact' && was.listing && !was.hidden && (is.hidden || !is.named)) {
    if (mode === 'survey' || !innerIsOld || !hasRoomFor(outer, is)) {
      const fate = is.hidden ? `is now ${direction === 'request' ? 'readOnly' : 'writeOnly'}` : 'was removed';
      const origin = originOfMember(is, 'new', name) ?? originOfMember(was, 'old', name);
      yield gap({ code: 'property-removed', message: `The property ${name} ${fate}.`, origin });
      return;
    }
  } else if (mode !== 'exact' && is.named && !is.hidden && (was.hidden || !was.named)) {
    if (mode === 'survey' || isDemanded || (!innerIsOld && isEmpty(wantedShape))) {
      const message = `The ${is.required ? 'required' : 'optional'} property ${name} was added.`;
      const origin = originOfMember(is, 'new', name) ?? originOf(question, 'required');
      yield gap({ code: 'property-added', message, origin });
      return;
    }
    // No client sends a property that the old document had no place for.
    if (innerIsOld && !hasRoomFor(inner, was)) return;
  } else if (was.hidden || is.hidden) {
    return;
  }

  if (isDemanded) {
    const message = `The property ${name} is ${is.required ? 'now' : 'no longer'} required.`;
    const origin = originOfMember(is, 'new', name) ?? originOf(question, 'required');
    yield gap({ code: 'required-changed', message, origin });
  }
  yield descend(question, `.${name}`, givenShape, wantedShape);

  if (mode !== 'exact' && direction === 'request' && !was.required && !is.required) {
    const [old, current] = byAge(question, inner.side, outer.side);
    const change = defaultChange(`The default of ${name}`, old, allOf(was.schemas), current, allOf(is.schemas));
    if (change && (change.breaking || mode === 'survey')) yield gap(change.difference);
  }
}

function* dependencyNeeds(question: Question): Generator<Need> {
  const { inner, outer, mode } = question;
  for (const [trigger, names] of outer.parts.flatMap((part) => Object.entries(part.dependentRequired ?? {}))) {
    const member = memberOf(inner, trigger);
    if (mode === 'usage' && !member.named && !hasRoomFor(inner, member)) continue;
    const given = inner.parts.flatMap((part) => [
      ...(part.required ?? []),
      ...(getOwn(part.dependentRequired, trigger) ?? []),
    ]);
    for (const name of names.filter((name) => !given.includes(name))) {
      const [, when] = byAge(question, 'no longer', 'now');
      const message = `The property ${name} is ${when} required with ${trigger}.`;
      yield gap({ code: 'required-changed', message, origin: originOf(question, 'dependentRequired') });
    }
  }
}
