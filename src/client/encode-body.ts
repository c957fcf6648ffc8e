import type { Encoding } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { essenceOf, isJson, mediaFor } from '../http/media-type.js';
import { randomMark, stringifyJson } from './json.js';
import type { MediaLayout } from './plan.js';
import { type Escape, isObject, joinPairs, type Pair, pairStyle, presentEntries, textOf, verbatim } from './styles.js';

export type WireBody = string | Blob | ReadableStream<Uint8Array>;

export interface EncodedBody {
  contentType: string;
  body: WireBody;
}

const OCTET_STREAM = 'application/octet-stream';

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

function streamOf(source: AsyncIterable<unknown>, write: (item: unknown) => unknown): ReadableStream<Uint8Array> {
  const iterator = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) return controller.close();
      const chunk = write(value);
      controller.enqueue(chunk instanceof Uint8Array ? chunk : new TextEncoder().encode(String(chunk)));
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

/** A field's values: one for each item of an array, unless the whole field is JSON. */
function fieldValues(value: unknown, encoding: Encoding | undefined): unknown[] {
  const values = [value].flat();
  return isJson(encoding?.contentTypes?.[0] ?? '') && !values.some((item) => item instanceof Blob)
    ? [stringifyJson(value)]
    : values;
}

export function encodeForm(media: MediaLayout, fields: object, encode: Escape = encodeURIComponent): string {
  const pairs = presentEntries(fields).flatMap(([name, value]) => {
    const encoding = getOwn(media.encoding, name);
    if (encoding?.style) return pairStyle({ name, ...encoding }, value, encode);
    return fieldValues(value, encoding).map((item): Pair => [encode(name), encode(textOf(item))]);
  });
  return joinPairs(pairs, '&');
}

/** `FormData` would change the line ends of text, and cannot give a field a media type. */
function encodeMultipart(media: MediaLayout, fields: object, contentType: string): EncodedBody {
  const boundary = randomMark();
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, encodeURIComponent)}"`;
  const part = (name: string, value: unknown, declared?: string): (string | Blob)[] => {
    const isFile = value instanceof Blob;
    const file = isFile ? `; filename=${quoted('name' in value ? String(value.name) : 'blob')}` : '';
    const exact = declared?.includes('*') ? undefined : declared;
    const type = isFile ? value.type || exact || OCTET_STREAM : (exact ?? (isObject(value) && 'application/json'));
    const head = `Content-Disposition: form-data; name=${quoted(name)}${file}${type ? `\r\nContent-Type: ${type}` : ''}`;
    return [`--${boundary}\r\n${head}\r\n\r\n`, isFile ? value : textOf(value), '\r\n'];
  };
  const parts = presentEntries(fields).flatMap(([name, value]) => {
    const encoding = getOwn(media.encoding, name);
    if (encoding?.style && ![value].flat().some((item) => item instanceof Blob)) {
      return pairStyle({ name, ...encoding }, value, verbatim).flatMap(([key, text]) => part(key, text));
    }
    return fieldValues(value, encoding).flatMap((item) => part(name, item, encoding?.contentTypes?.[0]));
  });
  return { contentType: `${contentType}; boundary=${boundary}`, body: new Blob([...parts, `--${boundary}--\r\n`]) };
}

function encodeItem({ kind, type, events }: MediaLayout, item: unknown): string {
  if (kind === 'lines') return `${type.endsWith('json-seq') ? '\u001e' : ''}${stringifyJson(item)}\n`;
  const fields = events?.envelope && isObject(item) ? item : { data: item };
  const lines = Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const text = name === 'data' && events?.json ? stringifyJson(value) : textOf(value);
    return text.split(/\r\n|[\r\n]/).map((line) => `${name}: ${line}\n`);
  });
  return `${lines.join('')}\n`;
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

  if (value instanceof Blob) return as(value);
  if (value instanceof Uint8Array) return as(new Blob([value.slice()]));
  if (media.kind === 'json') return as(stringifyJson(value));
  if (media.kind === 'lines' || media.kind === 'events') {
    const write = (item: unknown): string => encodeItem(media, item);
    if (Array.isArray(value)) return as(value.map(write).join(''));
    if (isAsyncIterable(value)) return as(streamOf(value, write));
  }
  if (isAsyncIterable(value)) return as(streamOf(value, (chunk) => chunk));
  if (media.kind === 'form' && isObject(value)) return as(encodeForm(media, value));
  if (media.kind === 'multipart' && isObject(value)) return encodeMultipart(media, value, contentType);
  return as(textOf(value));
}
