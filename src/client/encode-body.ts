import type { Encoding } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { essenceOf, isJson, mediaFor } from '../http/media-type.js';
import { stringifyJson } from './json.js';
import type { EncodedBody, MediaLayout, WireBody } from './plan.js';
import { isObject, joinPairs, type Pair, pairStyle, presentEntries, textOf } from './styles.js';

export const OCTET_STREAM = 'application/octet-stream';

/** A field's values: one for each item of an array, unless the whole field is JSON. */
export function fieldValues(value: unknown, encoding: Encoding | undefined): unknown[] {
  const values = [value].flat();
  return isJson(encoding?.contentTypes?.[0] ?? '') && !values.some((item) => item instanceof Blob)
    ? [stringifyJson(value)]
    : values;
}

export function encodeForm(media: MediaLayout, fields: object): string {
  const encode = encodeURIComponent;
  const pairs = presentEntries(fields).flatMap(([name, value]) => {
    const encoding = getOwn(media.encoding, name);
    if (encoding?.style) return pairStyle({ name, ...encoding }, value, encode);
    return fieldValues(value, encoding).map((item): Pair => [encode(name), encode(textOf(item))]);
  });
  return joinPairs(pairs, '&');
}

/** The media type that a call gets when it names none. */
export function defaultMedia<Media extends MediaLayout>(content: Media[]): Media | undefined {
  return content.find((media) => media.kind === 'json') ?? content[0];
}

function concreteType({ type, kind }: MediaLayout, value: unknown): string {
  if (!type.includes('*')) return type;
  if (kind === 'json') return 'application/json';
  return (value instanceof Blob && value.type) || (kind === 'text' ? 'text/plain' : OCTET_STREAM);
}

/** Bytes are sent as they are, whatever the media type. */
export function encodeBody(content: MediaLayout[], value: unknown, wanted?: string): EncodedBody {
  const named = wanted ?? (value instanceof Blob ? value.type : '');
  const found = named ? mediaFor(content, essenceOf(named)) : undefined;
  const fallback: MediaLayout = { type: '*/*', kind: typeof value === 'string' ? 'text' : 'json' };
  const media = found ?? (wanted ? undefined : defaultMedia(content)) ?? fallback;
  const contentType = wanted ?? concreteType(media, value);
  const as = (body: WireBody): EncodedBody => ({ contentType, body });

  if (value instanceof Blob || (value instanceof ReadableStream && !media.write)) return as(value);
  if (value instanceof Uint8Array) return as(new Blob([value.slice()]));
  if (media.kind === 'json') return as(stringifyJson(value));
  if (media.kind === 'form' && isObject(value)) return as(encodeForm(media, value));
  return media.write?.(media, value, contentType) ?? as(textOf(value));
}
