/** The values that a mock answers with. */
import type { Media, Operation, Parameter, Response, Schema } from '../contract/model.js';
import type { Codec } from '../http/codec.js';
import { sampleFile } from '../schema/sample/files.js';
import type { Random } from '../schema/sample/random.js';
import { SampleError, type Sampler } from '../schema/sample/sampler.js';

export interface Wish {
  random: Random;
  /** The name of one of the contract's examples. */
  example?: string | undefined;
  /** Whether to pass over the examples. */
  dynamic?: boolean;
  /** The app's, which write a value in a media type that Keelson does not know. */
  codecs?: Record<string, Codec> | undefined;
}

const STREAM_ITEMS = 3;
/** A made-up value in one of these would garble the message, or undo CORS. */
const TRANSPORT_HEADERS = /^(content-(length|encoding)|transfer-encoding|connection|upgrade|access-control-.*)$/;

/** The status that stands for a key of `responses`. */
export function statusFor(operation: Operation, key: string): number {
  if (/^\d+$/.test(key)) return Number(key);
  const { responses } = operation;
  const succeeds = Object.keys(responses).some((other) => other.startsWith('2'));
  const classes = key !== 'default' ? [Number(key[0])] : succeeds ? [5, 4, 3, 2] : [2];
  const statuses = classes
    .filter((hundreds) => key !== 'default' || !responses[`${hundreds}XX`])
    .flatMap((hundreds) => Array.from({ length: 100 }, (_, offset) => hundreds * 100 + offset));
  return statuses.find((status) => !responses[status]) ?? 500;
}

/** The lowest declared status that is not an error, if there is any. */
export function usualStatus(operation: Operation): number {
  if (operation.websocket) return 101;
  const statuses = Object.keys(operation.responses).map((key) => statusFor(operation, key));
  return statuses.filter((status) => status >= 200).sort((left, right) => left - right)[0] ?? 200;
}

export function sampleValue(
  sampler: Sampler,
  media: Pick<Media, 'schema' | 'examples'>,
  wish: Wish,
  name = '',
): unknown {
  const examples = sampler.validExamples(media.schema, media.examples, 'reply');
  const named = examples.find((example) => wish.example !== undefined && example.name === wish.example);
  const example = named ?? (wish.dynamic ? undefined : examples[0]);
  if (example) return example.value;
  return sampler.sample(media.schema, { direction: 'reply', random: wish.random, examples: !wish.dynamic, name });
}

export function sampleItems(sampler: Sampler, schema: Schema, { random, dynamic }: Wish): unknown[] {
  return Array.from({ length: STREAM_ITEMS }, (_, index) =>
    sampler.sample(schema, { direction: 'reply', random, examples: !dynamic && index === 0 }),
  );
}

/** For a body whose schema is not applied: the contract's example if that is text, or else a small file. */
export function sampleBytes(media: Media, wish: Wish): string | File {
  const texts = (media.examples ?? []).filter(({ value }) => typeof value === 'string');
  const example = texts.find(({ name }) => name === wish.example) ?? texts[0];
  if (example && !media.type.startsWith('image/')) return String(example.value);
  return media.type === 'text/event-stream' ? 'data: sample\n\n' : sampleFile(media.type, wish.random);
}

function headerValue(sampler: Sampler, header: Parameter, wish: Wish): unknown {
  const { name, schema } = header;
  const fits = (value: unknown): boolean => /^[\x20-\x7e]*$/.test(typeof value === 'string' ? value : '');
  const value = sampleValue(sampler, header, wish, name);
  if (name === 'set-cookie' && typeof value === 'string' && !value.includes('=')) {
    return sampler.judge.accepts(schema, `sample=${value}`, 'reply') ? `sample=${value}` : value;
  }
  return fits(value) ? value : sampleValue(sampler, header, { random: wish.random, dynamic: true }, name);
}

export function sampleHeaders(sampler: Sampler, response: Response, wish: Wish): Record<string, unknown> {
  const entries = response.headers.flatMap((header) => {
    if (TRANSPORT_HEADERS.test(header.name)) return [];
    try {
      return [[header.name, headerValue(sampler, header, wish)]];
    } catch (error) {
      if (header.required || !(error instanceof SampleError)) throw error;
      return [];
    }
  });
  return Object.fromEntries(entries);
}
