/** A multipart body as fields. The schema, not the sender, decides which parts are files. */
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Readable } from 'node:stream';
import type { BusboyConstructor, BusboyInstance } from '@fastify/busboy';
import type { Media } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { complaints } from '../schema/messages.js';
import { decodeText } from './charset.js';
import { type Converter, Parsed } from './convert.js';
import { addField, asItIs, type Fields, type FieldValue } from './fields.js';
import { parseJson } from './json.js';
import { inRange, isJson } from './media-type.js';
import type { Reading } from './reading.js';
import { type Incoming, receive, tooLarge } from './receive.js';
import { Refusal } from './refusal.js';
import { Spool } from './spool.js';

class MalformedError extends Error {}

const REPLACEMENT = '\uFFFD';
const require = createRequire(import.meta.url);

function leafOf(form: Converter, name: string): Converter {
  const field = form.field(name);
  return field.takesArray && !field.takesScalar ? field.item(0) : field;
}

function isUpload(field: Converter, fileName: string | undefined): boolean {
  if (fileName !== undefined && field.isUntyped) return true;
  const isBinary = field.parts.some((part) => part.format === 'binary');
  // Where a union admits a file or text, the file name tells which was sent.
  const mayBeText =
    field.parts.some((part) => (part.anyOf ?? part.oneOf)?.length) &&
    (field.takesObject || field.parts.some((part) => part.type?.includes('string') && part.format !== 'binary'));
  return isBinary && (fileName !== undefined || !mayBeText);
}

class Parts {
  readonly values: [name: string, value: Promise<FieldValue | undefined>][] = [];
  /** busboy mends broken UTF-8 silently. Its replacement character is a fault, unless the body itself has one. */
  holdsReplacement = false;
  private readonly spool: Spool;
  private readonly media: Media;
  private readonly form: Converter;
  private readonly reading: Reading;
  private textBytes = 0;

  constructor(incoming: Incoming, media: Media, form: Converter, reading: Reading) {
    this.spool = new Spool(incoming);
    this.media = media;
    this.form = form;
    this.reading = reading;
  }

  async text(name: string, text: string | undefined, type: string): Promise<FieldValue | undefined> {
    if (text === undefined) return void this.reading.faults.add(['body', name], complaints.badText('UTF-8'));
    const declared = this.typesFor(name);
    const field = leafOf(this.form, name);
    const isPlainString = field.takesString && !field.isUntyped && !field.takesObject && !field.takesArray;
    if (text === '' || isPlainString || !(isJson(type) || declared?.every(isJson))) return text;
    const value = parseJson(text, this.reading, ['body', name]);
    return value === undefined ? undefined : new Parsed(value);
  }

  /** `scans[]` and `scans[0]` are parts of `scans`. */
  private typesFor(name: string): string[] | undefined {
    const { encoding } = this.media;
    return (getOwn(encoding, name) ?? getOwn(encoding, name.replace(/\[\d*\]$/, '')))?.contentTypes;
  }

  count(bytes: number): void {
    this.textBytes += bytes;
    if (this.textBytes > this.reading.limits.bodyBytes) throw tooLarge(this.reading.limits, 'bodyBytes');
  }

  /** Browsers send a `Blob` of JSON with a file name, so such a part may still be text. */
  async file(
    name: string,
    stream: Readable,
    fileName: string | undefined,
    type: string,
  ): Promise<FieldValue | undefined> {
    if (!isUpload(leafOf(this.form, name), fileName)) {
      const chunks: Buffer[] = [];
      for await (const chunk of stream) {
        this.count(chunk.length);
        chunks.push(chunk);
      }
      return chunks.length === 0 && !fileName
        ? undefined
        : this.text(name, decodeText(Buffer.concat(chunks), undefined), type);
    }
    const upload = this.spool.open();
    for await (const chunk of stream) await upload.write(chunk);
    const file = await upload.finish(fileName ?? '', type);
    if (file.size === 0 && !fileName) return undefined;
    const allowed = this.typesFor(name);
    if (allowed && !allowed.some((range) => range === 'application/octet-stream' || inRange(type, range))) {
      this.reading.faults.add(['body', name], complaints.wrongFileType(allowed));
    }
    return file;
  }
}

function createParser(contentType: string, form: Converter, { limits }: Reading): BusboyInstance {
  const Busboy: BusboyConstructor = require('@fastify/busboy');
  try {
    return new Busboy({
      headers: { 'content-type': contentType.replace(/^[^;]*/, 'multipart/form-data') },
      limits: { parts: limits.parts, fieldSize: limits.bodyBytes },
      isPartAFile: (name = '', _type, fileName) => fileName !== undefined || isUpload(leafOf(form, name), fileName),
    });
  } catch {
    throw new MalformedError();
  }
}

async function parse(incoming: Incoming, parser: BusboyInstance, parts: Parts, { limits }: Reading): Promise<void> {
  const stop = new AbortController();
  const fail = (error: unknown): undefined => void stop.abort(error);
  const streams: Readable[] = [];
  const add = (name: string, read: () => Promise<FieldValue | undefined>): void => {
    parts.values.push([name, read().catch(fail)]);
  };
  parser.on('error', () => fail(new MalformedError()));
  parser.on('partsLimit', () => fail(Refusal.overLimit(413, 'The body has too many parts', limits, 'parts')));
  parser.on('field', (name = '', text, _nameCut, isCut, _encoding, type) =>
    add(name, async () => {
      parts.count(isCut ? Infinity : Buffer.byteLength(text));
      return parts.text(name, text.includes(REPLACEMENT) && !parts.holdsReplacement ? undefined : text, type);
    }),
  );
  parser.on('file', (name = '', stream, fileName, _encoding, type) => {
    streams.push(stream.on('error', () => fail(new MalformedError())));
    add(name, () => parts.file(name, stream, fileName, type));
  });

  let isFinished = false;
  let wake = (): void => {};
  const finished = once(parser, 'finish', { signal: stop.signal })
    .catch(() => {})
    .then(() => {
      isFinished = true;
      wake();
    });
  parser.on('drain', () => wake());
  const drained = async (): Promise<void> => {
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
    stop.signal.throwIfAborted();
  };
  let edge = Buffer.alloc(0);
  const take = (chunk: Buffer): Promise<void> | undefined => {
    if (stop.signal.aborted) return Promise.reject(stop.signal.reason);
    const seam = Buffer.concat([edge, chunk.subarray(0, 2)]);
    parts.holdsReplacement ||= chunk.includes(REPLACEMENT) || seam.includes(REPLACEMENT);
    edge = Buffer.concat([edge, chunk.subarray(-2)]).subarray(-2);
    // What follows the closing boundary is no part of the body, and busboy would never ask for more of it.
    return isFinished || parser.write(chunk) ? undefined : drained();
  };
  try {
    await receive(incoming, limits, 'uploadBytes', { take, end: () => void parser.end() });
    await finished;
  } catch (error) {
    fail(error);
  }
  if (stop.signal.aborted) for (const stream of streams) stream.destroy();
  await Promise.all(parts.values.map(([, value]) => value));
  stop.signal.throwIfAborted();
}

/** Gives `undefined`, after adding a fault, for a malformed body. */
export async function readMultipart(
  incoming: Incoming,
  contentType: string,
  { media, form }: { media: Media; form: Converter },
  reading: Reading,
): Promise<Fields | undefined> {
  const parts = new Parts(incoming, media, form, reading);
  try {
    await parse(incoming, createParser(contentType, form, reading), parts, reading);
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    return void reading.faults.add(['body'], complaints.malformed('multipart, with a boundary and a closing line'));
  }
  const fields: Fields = { values: new Map(), decode: asItIs };
  for (const [name, pending] of parts.values) {
    const value = await pending;
    if (value !== undefined) addField(fields, name, value);
  }
  return fields;
}
