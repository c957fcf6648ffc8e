/** Request bodies: chooses the declared media type, receives the bytes within the limits, and parses them. */
import type { Media, RequestBody } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import type { Loc } from '../schema/fault.js';
import type { Admit, Intake } from '../schema/intake.js';
import { complaints } from '../schema/messages.js';
import { allOf, partsOf } from '../schema/structure.js';
import { decodeText } from './charset.js';
import type { Codec } from './codec.js';
import type { Converters } from './convert.js';
import { formDecoder, parsePairs } from './fields.js';
import { formReader } from './form.js';
import { splitEvents, splitLines } from './items.js';
import { isOrdinary, parseJson } from './json.js';
import { jsonShortcut } from './json-shortcut.js';
import { charsetOf, essenceOf, isJson, mediaFor } from './media-type.js';
import { readMultipart } from './multipart.js';
import type { Reading } from './reading.js';
import { type Incoming, receive } from './receive.js';
import { Refusal } from './refusal.js';
import { Spool } from './spool.js';

export interface BodySetting {
  intake: Intake;
  converters: Converters;
  codecs: Record<string, Codec>;
}

export interface BodyValues {
  body: unknown;
  contentType: string | undefined;
}

/** Gives the parsed body, which is yet to be checked: `EMPTY` if there is none, or `undefined` after a fault. */
type Read = (incoming: Incoming, contentType: string, reading: Reading) => Promise<unknown>;
type Parse<From> = (from: From, contentType: string, reading: Reading) => unknown;

const EMPTY = Symbol('empty');
const BODY: Loc = ['body'];
/** Below this, parsing is too small a part of a request for a shortcut to pay for its compilation. */
const SHORTCUT_BYTES = 2048;

function fromBytes(parse: Parse<Buffer>): Read {
  return (incoming, contentType, reading) => {
    const chunks: Buffer[] = [];
    return receive(incoming, reading.limits, 'bodyBytes', {
      take: (chunk) => void chunks.push(chunk),
      end() {
        const bytes = (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks);
        return bytes.length === 0 ? EMPTY : parse(bytes, contentType, reading);
      },
    });
  };
}

function decoding(parse: Parse<string>): Parse<Buffer> {
  return (bytes, contentType, reading) => {
    const charset = charsetOf(contentType);
    const text = decodeText(bytes, charset);
    if (text !== undefined) return parse(text, contentType, reading);
    return void reading.faults.add(BODY, complaints.badText(charset?.toUpperCase() ?? 'UTF-8'));
  };
}

const fromText = (parse: Parse<string>): Read => fromBytes(decoding(parse));

function fromJson(media: Media, converters: Converters): Read {
  const parse = decoding((text, _, reading) => parseJson(text, reading, BODY));
  const shortcut = jsonShortcut(converters.either([media.schema]));
  return fromBytes((bytes, contentType, reading) => {
    const isWorthIt = bytes.length >= SHORTCUT_BYTES && (charsetOf(contentType) ?? 'utf-8') === 'utf-8';
    return (isWorthIt ? shortcut(bytes, reading.limits.depth) : undefined) ?? parse(bytes, contentType, reading);
  });
}

function fromCodec(parse: NonNullable<Codec['parse']>): Read {
  return fromBytes(async (bytes, contentType, { faults, limits }) => {
    let value: unknown;
    try {
      value = await parse(bytes, contentType);
    } catch {
      return void faults.add(BODY, complaints.malformed(essenceOf(contentType)));
    }
    if (value === undefined) return EMPTY;
    return isOrdinary(value, limits.depth, Infinity) ? value : void faults.add(BODY, complaints.tooDeep(limits.depth));
  });
}

const fromUpload: Read = async (incoming, contentType, { limits }) => {
  const upload = new Spool(incoming).open();
  const end = (): Promise<File> => upload.finish('', essenceOf(contentType));
  const file = await receive(incoming, limits, 'uploadBytes', { take: upload.write, end });
  return file.size === 0 ? EMPTY : file;
};

function fromForm(media: Media, converters: Converters): Read {
  const readForm = formReader(media, converters);
  if (media.kind === 'multipart') {
    const form = converters.either([media.schema]);
    return async (incoming, contentType, reading) => {
      const fields = await readMultipart(incoming, contentType, { media, form }, reading);
      return fields && readForm(fields, reading, BODY);
    };
  }
  return fromBytes((bytes, contentType, reading) => {
    const charset = charsetOf(contentType) ?? 'utf-8';
    const text = charset === 'utf-8' ? decodeText(bytes, charset) : bytes.toString('latin1');
    if (text === undefined) return void reading.faults.add(BODY, complaints.badText('UTF-8'));
    return readForm(
      parsePairs(text, { separator: '&', decode: formDecoder(charset), status: 413 }, reading.limits),
      reading,
      BODY,
    );
  });
}

/** The whole stream is read first, because an invalid request never reaches a handler. */
function fromItems(media: Media): Read {
  const { envelope = false, json = true } = media.events ?? {};
  return fromText((text, _, reading) => {
    const parse = (piece: unknown, loc: Loc): unknown =>
      typeof piece === 'string' && json && !reading.faults.isFull ? parseJson(piece, reading, loc) : piece;
    if (media.kind === 'lines') return splitLines(media, text).map((line, index) => parse(line, ['body', index]));
    return splitEvents(text).map((event, index) => {
      const data = parse(event.data, envelope ? ['body', index, 'data'] : ['body', index]);
      return envelope ? { ...event, ...(data !== undefined && { data }) } : data;
    });
  });
}

function readerOf(media: Media, { converters }: BodySetting): Read | undefined {
  switch (media.kind) {
    case 'json':
      return fromJson(media, converters);
    case 'text':
      return fromText((text, _, reading) => converters.either([media.schema]).convert(text, reading, BODY));
    case 'form':
    case 'multipart':
      return fromForm(media, converters);
    case 'events':
    case 'lines':
      return fromItems(media);
    case 'binary':
      return fromUpload;
    default:
      return undefined;
  }
}

/** A codec comes first. A range with a structured schema is read as JSON, so other types in it need one. */
function readerFor(media: Media, setting: BodySetting): (essence: string) => Read | undefined {
  const own = readerOf(media, setting);
  const choose = (essence: string): Read | undefined => {
    const parse = media.kind === 'binary' ? undefined : getOwn(setting.codecs, essence)?.parse;
    if (parse) return fromCodec(parse);
    return media.kind !== 'json' || media.type === essence || isJson(essence) ? own : undefined;
  };
  const usual = choose(media.type);
  return (essence) => (essence === media.type ? usual : choose(essence));
}

function admitterOf(media: Media, { intake }: BodySetting): Admit {
  if (media.kind === 'binary') {
    // Of what a schema may say about bytes, only their number can be judged.
    const sizes = partsOf(intake.judge.schemas, media.schema)
      .filter(({ minLength, maxLength }) => (minLength ?? maxLength) !== undefined)
      .map(({ minLength = 0, maxLength = Number.MAX_SAFE_INTEGER }) => ({ format: 'binary', minLength, maxLength }));
    return intake.admitter(allOf(sizes), { fromText: false });
  }
  if (media.kind !== 'lines' && media.kind !== 'events') {
    return intake.admitter(media.schema, { fromText: media.kind !== 'json' });
  }
  const admit = intake.admitter(media.itemSchema ?? true, { fromText: false });
  return (items, faults) => {
    const kept = (items as unknown[]).map((item, index) =>
      item === undefined || faults.isFull ? item : admit(item, faults, ['body', index]),
    );
    return (async function* () {
      yield* kept;
    })();
  };
}

export interface BodyReader {
  /** Receives and parses the body, if there is one. */
  receive(incoming: Incoming, reading: Reading, into: BodyValues): Promise<void> | undefined;
  /** Checks and filters what was received. */
  admit(reading: Reading, into: BodyValues): void;
}

export function bodyReader({ content, required }: RequestBody, setting: BodySetting): BodyReader {
  const readers = content.map((media) => ({
    type: media.type,
    read: readerFor(media, setting),
    admit: admitterOf(media, setting),
    // A form with no fields, and an empty text, are sent as no bytes at all.
    blank: required && media.kind === 'form' ? {} : required && media.kind === 'text' ? '' : EMPTY,
  }));
  const unsupported = (): Refusal =>
    new Refusal(415, `The Content-Type should be ${content.map(({ type }) => type).join(' or ')}`);

  return {
    receive(incoming, reading, into) {
      const { 'content-type': header = '', 'content-encoding': coding = 'identity' } = incoming.headers;
      const contentType = String(header);
      const essence = essenceOf(contentType);
      const media = essence === '' ? undefined : mediaFor(readers, essence);
      const keep = (value: unknown): undefined => {
        const body = value === EMPTY && media ? media.blank : value;
        if (body === EMPTY) return;
        into.contentType = essence;
        into.body = body;
      };
      if (!incoming.hasBody) return keep(EMPTY);
      if (coding !== 'identity' && !/^(?:identity)?$/i.test(String(coding)))
        throw new Refusal(415, 'A Content-Encoding is not supported. Send the body as it is');
      const read = media?.read(essence);
      if (read) return read(incoming, contentType, reading).then(keep);
      if (incoming.headers['content-length'] !== undefined) throw unsupported();
      // A chunked body may turn out to be empty.
      return receive(incoming, reading.limits, 'uploadBytes', { take: () => Promise.reject(unsupported()), end() {} });
    },
    admit({ faults }, into) {
      const { body, contentType } = into;
      if (contentType === undefined && required) faults.add(BODY, complaints.missing);
      if (contentType !== undefined && body !== undefined)
        into.body = mediaFor(readers, contentType)?.admit(body, faults, BODY);
    },
  };
}
