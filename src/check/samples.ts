import type { Findings } from '../contract/findings.js';
import type { Media, Model, Parameter, Schema, SchemaObject } from '../contract/model.js';
import { childOf, type Place } from '../contract/source/place.js';
import { Judge } from '../schema/judge.js';
import { isBinary } from '../schema/structure.js';
import { holdersOf, schemasOf } from './schemas-of.js';

/** What is wrong with the value, unless it passes as a request or as a reply. */
function faultOf(judge: Judge, schema: Schema, value: unknown): string | undefined {
  if (isBinary(judge.schemas, schema) || judge.accepts(schema, value, 'request')) return undefined;
  const [fault] = judge.faults(schema, value, 'reply', { limit: 1 });
  return fault && `${fault.loc.length > 0 ? ` at ${fault.loc.join('.')}` : ''}: ${fault.msg}`;
}

/** The model's list holds `example` first, and then the items of `examples`. */
function examplePlacesOf(schema: SchemaObject, findings: Findings): (Place | undefined)[] {
  const place = findings.placeOf(schema);
  const [single, list] = ['example', 'examples'].map((key) => place && childOf(place, key));
  const listed = (schema.examples ?? []).map((_, index) => (list && childOf(list, String(index))) ?? place);
  return single ? [single, ...listed] : listed;
}

/** Outside JSON, an example that is text shows the value as it travels, which its schema does not describe. */
function showsWireForm(holder: Parameter | Media, value: unknown): boolean {
  if (!('kind' in holder)) return false;
  if (['binary', 'events', 'lines', 'multipart'].includes(holder.kind)) return true;
  return typeof value === 'string' && (holder.kind === 'form' || holder.kind === 'custom');
}

/** Warns of examples and defaults that break their schema. */
export function checkSamples(model: Model, findings: Findings): void {
  // A document writes its examples as numbers, whatever handlers get.
  const judge = new Judge({ schemas: model.schemas, bigint: false });
  const checkExample = (schema: Schema, value: unknown, place: Place | undefined): void => {
    const fault = faultOf(judge, schema, value);
    if (fault)
      findings.reportAt('bad-example', place, `This example breaks its schema${fault}. Correct one of the two.`);
  };

  for (const schema of schemasOf(model)) {
    const places = schema.examples ? examplePlacesOf(schema, findings) : [];
    for (const [index, value] of (schema.examples ?? []).entries()) checkExample(schema, value, places[index]);
    const fault = 'default' in schema && faultOf(judge, schema, schema.default);
    if (fault) {
      const message = `This default breaks its schema${fault}. It is never filled in: correct it or remove it.`;
      findings.report('bad-default', schema, 'default', message);
    }
  }
  for (const holder of new Set([...model.operations, ...model.webhooks].flatMap(holdersOf))) {
    for (const example of holder.examples ?? []) {
      if (!showsWireForm(holder, example.value)) checkExample(holder.schema, example.value, findings.placeOf(example));
    }
  }
}
