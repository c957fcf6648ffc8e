/** Keywords that hold a schema against the value in a roundabout way. They are compared exactly, or not at all. */
import type { Schema, SchemaObject } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { areDisjoint } from './disjoint.js';
import { byAge, type Need, originOf, type Question } from './question.js';
import type { Shape } from './shape.js';

type Keyword = 'not' | 'if' | 'contains' | 'propertyNames' | 'dependentSchemas';

const STRING: Schema = { type: ['string'] };

export function* conditionNeeds(question: Question): Generator<Need> {
  const { inner, outer } = question;
  const ours = (...schemas: (Schema | undefined)[]): Shape => inner.side.shapeOf(schemas.map((it) => it ?? true));
  const theirs = (schema: Schema | undefined): Shape => outer.side.shapeOf([schema ?? true]);
  const within = (inner: Shape, outer: Shape): Question => ({ ...question, inner, outer, mode: 'exact' });
  const having = (keyword: Keyword): SchemaObject[] => inner.parts.filter((part) => keyword in part);
  const need = (keyword: Keyword, options: Question[][]): Need => {
    const [, fate] = byAge(question, 'was removed', 'was added');
    const message = `A rule under \`${keyword}\` ${having(keyword).length > 0 ? 'changed' : fate}.`;
    return { options, blame: { code: 'condition-changed', message, origin: originOf(question, keyword) } };
  };

  for (const wanted of outer.parts) {
    if (wanted.not !== undefined && !areDisjoint(inner, theirs(wanted.not), 'exact')) {
      yield need(
        'not',
        having('not').map((given) => [within(theirs(wanted.not), ours(given.not))]),
      );
    }
    if (wanted.if !== undefined) {
      const alike = having('if').map((given) => [
        within(ours(given.if), theirs(wanted.if)),
        within(theirs(wanted.if), ours(given.if)),
        within(ours(given.then), theirs(wanted.then)),
        within(ours(given.else), theirs(wanted.else)),
      ]);
      yield need('if', [...alike, [within(inner, theirs(wanted.then)), within(inner, theirs(wanted.else))]]);
    }
    if (wanted.contains !== undefined) {
      const options = having('contains')
        .filter((given) => countsWithin(given, wanted))
        .map((given) => [
          within(ours(given.contains), theirs(wanted.contains)),
          ...(wanted.maxContains === undefined ? [] : [within(theirs(wanted.contains), ours(given.contains))]),
        ]);
      yield need('contains', options);
    }
    if (wanted.propertyNames !== undefined) {
      const names = ours(STRING, ...inner.parts.map((part) => part.propertyNames));
      yield need('propertyNames', [[within(names, theirs(wanted.propertyNames))]]);
    }
    for (const [trigger, schema] of Object.entries(wanted.dependentSchemas ?? {})) {
      const given = ours(...inner.parts.map((part) => getOwn(part.dependentSchemas, trigger)));
      yield need('dependentSchemas', [[within(given, theirs(schema))], [within(inner, theirs(schema))]]);
    }
  }
}

function countsWithin(given: SchemaObject, wanted: SchemaObject): boolean {
  const most = ({ maxContains }: SchemaObject): number => maxContains ?? Number.POSITIVE_INFINITY;
  return (given.minContains ?? 1) >= (wanted.minContains ?? 1) && most(given) <= most(wanted);
}
