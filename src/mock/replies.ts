import type { Media, Operation } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { essenceOf, mediaFor } from '../http/media-type.js';
import { responseFor } from '../http/responses.js';
import type { Reply } from '../runtime/exchange.js';
import { HttpError } from '../runtime/http-error.js';
import { concreteType } from '../schema/sample/files.js';
import type { Sampler } from '../schema/sample/sampler.js';
import { mediaText } from './media-text.js';
import { sampleBytes, sampleHeaders, sampleItems, sampleValue, type Wish } from './samples.js';

/** The first media type that `Accept` names, or else JSON, or else the first declared. */
export function chooseMedia(content: Media[], accept: unknown): Media | undefined {
  const named = String(accept ?? '')
    .split(',')
    .map((range) => essenceOf(range))
    .map((type) => (type && !type.includes('*') ? mediaFor(content, type) : undefined));
  return named.find((media) => media !== undefined) ?? content.find(({ kind }) => kind === 'json') ?? content[0];
}

async function* streamOf(items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

function sampleBody(sampler: Sampler, media: Media, wish: Wish): unknown {
  switch (media.kind) {
    case 'events':
    case 'lines':
      return streamOf(sampleItems(sampler, media.itemSchema ?? true, wish));
    case 'binary':
      return sampleBytes(media, wish);
    case 'multipart':
    case 'custom': {
      if (getOwn(wish.codecs, media.type)?.serialize) return sampleValue(sampler, media, wish);
      const written = media.examples?.find(({ value }) => typeof value === 'string');
      return Buffer.from(mediaText(media.type, written?.value ?? sampleValue(sampler, media, wish)));
    }
    default:
      return sampleValue(sampler, media, wish);
  }
}

/** A reply that keeps to the contract, as a handler would return it. */
export function sampleReply(
  sampler: Sampler,
  operation: Operation,
  status: number,
  wish: Wish,
  accept?: unknown,
): Reply {
  const response = responseFor(operation, status);
  if (!response) {
    const declared = Object.keys(operation.responses).join(', ') || 'no status';
    throw new HttpError(404, `The mock cannot answer ${status}, because ${operation.id} declares ${declared}.`);
  }
  const headers = sampleHeaders(sampler, response, wish);
  const media = chooseMedia(response.content, accept);
  if (!media || status === 204 || status === 304) return { status, headers };
  const contentType = concreteType(media.type, media.kind === 'json');
  return { status, headers, contentType, body: sampleBody(sampler, media, wish) };
}
