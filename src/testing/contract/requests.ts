/** Makes requests that keep to an operation's contract, and says whether one does. */
import type { Media, Operation } from '../../contract/model.js';
import { getOwn, mapValues } from '../../contract/record.js';
import type { Fault } from '../../schema/fault.js';
import type { Fullness } from '../../schema/sample/drawing.js';
import { concreteType, sampleFile } from '../../schema/sample/files.js';
import type { Random } from '../../schema/sample/random.js';
import { SampleError, type Sampler } from '../../schema/sample/sampler.js';
import { isFields } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';
import { type Slot, sendableMedia, slotsOf, travels, valueIn, withValue } from './slots.js';

export interface Recipe {
  random: Random;
  fullness: Fullness;
  /** Which of the contract's examples to use, where it has them. */
  example?: number;
  media?: Media | undefined;
}

const TRAVEL_TRIES = 12;

/** Gives each file a media type that its part allows. */
function withFileTypes({ encoding }: Media, body: unknown, random: Random): unknown {
  if (!isFields(body)) return body;
  return mapValues(body, (field, name) => {
    const type = getOwn(encoding, name)?.contentTypes?.[0];
    const retype = (value: unknown): unknown => (type && value instanceof Blob ? sampleFile(type, random) : value);
    return Array.isArray(field) ? field.map(retype) : retype(field);
  });
}

/** Drops the optional fields that text cannot carry. */
function portable(slot: Slot, value: unknown): unknown {
  if (!slot.textual || !isFields(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([name, field]) => travels(slot, { [name]: field })));
}

export function examplesFor(sampler: Sampler, slot: Slot): unknown[] {
  if (slot.media?.kind === 'multipart') return [];
  return sampler
    .validExamples(slot.schema, slot.examples, 'request')
    .map(({ value }) => value)
    .filter((value) => travels(slot, value));
}

/** `undefined` if the slot is optional and has no value that can be sent. */
export function slotValue(sampler: Sampler, slot: Slot, { random, fullness, example }: Recipe): unknown {
  const { schema, name, media } = slot;
  if (media?.kind === 'binary') return sampleFile(media.type, random);
  const examples = example !== undefined || media?.kind === 'custom' ? examplesFor(sampler, slot) : [];
  if (examples.length > 0) return structuredClone(examples[(example ?? 0) % examples.length]);
  try {
    for (let tries = 0; tries < TRAVEL_TRIES; tries++) {
      const made = sampler.sample(schema, {
        ...{ direction: 'request', random, name: tries < 4 ? name : 'id', files: media?.kind === 'multipart' },
        examples: example !== undefined && tries === 0,
        fullness: tries === 0 ? fullness : 'some',
      });
      const value = portable(slot, media ? withFileTypes(media, made, random) : made);
      if (travels(slot, value) && sampler.judge.accepts(schema, value, 'request')) return value;
    }
    throw new SampleError({ loc: [], cause: 'none of those tried can be written in its style' });
  } catch (error) {
    if (!(error instanceof SampleError)) throw error;
    if (!slot.required) return undefined;
    error.message = `${slot.loc.join('.')}: ${error.message}`;
    throw error;
  }
}

/** Throws a `SampleError` if something that is required cannot be made. */
export function validRequest(sampler: Sampler, operation: Operation, recipe: Recipe): TestRequest {
  const { random, fullness, example, media = sendableMedia(operation)[0] } = recipe;
  const contentType = media && concreteType(media.type, media.kind === 'json');
  let request: TestRequest = { path: {}, query: {}, headers: {}, cookies: {}, contentType };
  for (const slot of slotsOf(operation, contentType)) {
    const chosen =
      example === undefined ? fullness === 'all' || (fullness === 'some' && random.chance(0.4)) : slot.examples;
    // Many documents forget to say that the body is required.
    if (slot.required || slot.media || chosen) request = withValue(request, slot.loc, slotValue(sampler, slot, recipe));
  }
  return request;
}

export function faultsOf(sampler: Sampler, operation: Operation, request: TestRequest): Fault[] {
  return slotsOf(operation, request.contentType).flatMap((slot) => {
    const value = valueIn(request, slot);
    if (value !== undefined) return sampler.judge.faults(slot.schema, value, 'request', { loc: slot.loc });
    return slot.required ? [{ type: 'missing', loc: slot.loc, msg: 'Field required' }] : [];
  });
}

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  return isFields(value) ? mapValues(value, copyOf) : value;
}

/** Files are shared, since nothing can change them. */
export const copyRequest = (request: TestRequest): TestRequest => copyOf(request) as TestRequest;
