/** Reply bodies: checked, filtered and written for their media type. */
import type { Media } from '../contract/model.js';
import { getOwn, isRecord } from '../contract/record.js';
import { type Output, ReplyError } from '../schema/output.js';
import { stringify } from '../schema/plain.js';
import type { Codec } from './codec.js';
import { formatEvent, KEEP_ALIVE, lineWriter } from './items.js';
import { isJson } from './media-type.js';

export type Chunk = string | Uint8Array;

/** A body that is sent piece by piece. */
export class Streamed {
  readonly source: AsyncIterable<unknown> | Iterable<unknown>;
  /** Throws for an item that breaks the contract. */
  readonly encode: (item: unknown) => Chunk;
  /** What to send while the source is quiet. */
  readonly keepAlive: string | undefined;

  constructor(source: Streamed['source'], encode: Streamed['encode'], keepAlive?: string) {
    this.source = source;
    this.encode = encode;
    this.keepAlive = keepAlive;
  }
}

export type WriteBody = (body: unknown) => Chunk | Blob | Streamed;

const BODY = ['body'];

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

export function asChunk(item: unknown): Chunk {
  if (typeof item === 'string' || item instanceof Uint8Array) return item;
  throw new ReplyError('body: it should be text, bytes, a Blob, or a stream of text or bytes');
}

const writeBytes: WriteBody = (body) => {
  if (body instanceof Blob) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  return isAsyncIterable(body) ? new Streamed(body, asChunk) : asChunk(body);
};

export function streamOf(body: unknown, encode: Streamed['encode'], keepAlive?: string): Streamed {
  const isIterable = isAsyncIterable(body) || (typeof body === 'object' && body !== null && Symbol.iterator in body);
  if (!isIterable) throw new ReplyError('body: it should be an async iterable of items');
  return new Streamed(body as Streamed['source'], encode, keepAlive);
}

function toForm(value: unknown): string {
  const pairs = Object.entries(isRecord(value) ? value : {}).flatMap(([name, field]) =>
    [field].flat().map((item): [string, string] => [name, typeof item === 'string' ? item : stringify(item)]),
  );
  return new URLSearchParams(pairs).toString();
}

/** `essence` is the media type that is being sent, where the declared one is a range. */
export function bodyWriter(media: Media, essence: string, output: Output, codecs: Record<string, Codec>): WriteBody {
  const { kind, schema, itemSchema = true } = media;
  const serialize = kind === 'binary' ? undefined : getOwn(codecs, essence)?.serialize;
  if (serialize) return (body) => asChunk(serialize(output.check(schema, body, BODY)));
  switch (kind) {
    case 'json':
      return essence === media.type || isJson(essence) ? output.writer(schema, BODY) : writeBytes;
    case 'text':
      return (body) => {
        const isRaw = body instanceof Uint8Array || body instanceof Blob || isAsyncIterable(body);
        const value = isRaw ? body : output.check(schema, body, BODY);
        return writeBytes(typeof value === 'object' ? value : String(value));
      };
    case 'form':
      return (body) => toForm(output.check(schema, body, BODY));
    case 'lines': {
      const [write, frame] = [output.writer(itemSchema, BODY), lineWriter(media)];
      return (body) => streamOf(body, (item) => frame(write(item)));
    }
    case 'events': {
      const { events = { envelope: false, json: true } } = media;
      return (body) =>
        streamOf(body, (item) => formatEvent(events, output.check(itemSchema, item, BODY), item), KEEP_ALIVE);
    }
    default:
      return writeBytes;
  }
}
