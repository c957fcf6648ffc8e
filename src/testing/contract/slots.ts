/** The places in a request that a schema governs, and what each can carry. */
import type { Example, Media, Model, Operation, Parameter, Schema } from '../../contract/model.js';
import { getOwn } from '../../contract/record.js';
import { mediaFor } from '../../http/media-type.js';
import type { Loc } from '../../schema/fault.js';
import { isFields, replaceAt, valueAt } from '../../schema/sample/sites.js';
import type { TestRequest } from './options.js';

export interface Slot {
  /** Within a `TestRequest`, such as `['query', 'limit']` or `['body']`. */
  loc: Loc;
  name: string;
  schema: Schema;
  required: boolean;
  examples: Example[] | undefined;
  /** Whether it travels as text, which has no types, no null and no empty list. */
  textual: boolean;
  parameter?: Parameter;
  media?: Media;
}

const PLACES = { path: 'path', query: 'query', querystring: 'query', header: 'headers', cookie: 'cookies' } as const;
/** The HTTP client sets these itself. */
const OWN_HEADERS = /^(content-(length|type|encoding)|transfer-encoding|host|connection|expect|upgrade|keep-alive|te)$/;

const itemLists = new WeakMap<Media, Schema>();

/** A stream's items are made and judged as one list. */
function listOf(media: Media): Schema {
  const list = itemLists.get(media) ?? { type: ['array'], items: media.itemSchema ?? true };
  itemLists.set(media, list);
  return list;
}

/** Without a codec, a body such as XML can only be sent as its example stands. */
export function sendableMedia({ method, body }: Operation): Media[] {
  if (method === 'GET' || method === 'HEAD') return [];
  return (body?.content ?? [])
    .filter(({ kind, examples }) => kind !== 'custom' || examples?.some(({ value }) => typeof value === 'string'))
    .sort((left, right) => Number(right.kind === 'json') - Number(left.kind === 'json'));
}

function bodySlot(media: Media, required: boolean): Slot {
  const { kind, examples } = media;
  const streamed = kind === 'lines' || kind === 'events';
  const opaque = kind === 'binary' || kind === 'custom';
  const schema = streamed ? listOf(media) : opaque || media.schema;
  const usable = opaque ? examples?.filter(({ value }) => typeof value === 'string' && kind === 'custom') : examples;
  return {
    loc: ['body'],
    name: '',
    schema,
    required,
    examples: usable,
    textual: kind !== 'json' && kind !== 'lines',
    media,
  };
}

function parameterSlot(parameter: Parameter): Slot {
  const { name, schema, required, examples, media } = parameter;
  const loc = [PLACES[parameter.in], name];
  return {
    loc,
    name,
    schema,
    required,
    examples: examples ?? media?.examples,
    textual: media?.kind !== 'json',
    parameter,
  };
}

/** The parameters, and then the body in this media type. */
export function slotsOf(operation: Operation, contentType: string | undefined): Slot[] {
  const sendable = sendableMedia(operation);
  const media = mediaFor(sendable, contentType ?? '') ?? sendable[0];
  const parameters = operation.parameters.filter(
    ({ name, in: place }) => place !== 'header' || !OWN_HEADERS.test(name),
  );
  return [...parameters.map(parameterSlot), ...(media ? [bodySlot(media, operation.body?.required ?? false)] : [])];
}

/** Some documents list a key both as a security scheme and as a parameter. */
export function isCredential({ securitySchemes }: Model, { security }: Operation, { parameter }: Slot): boolean {
  return security
    .flatMap(Object.keys)
    .map((name) => getOwn(securitySchemes, name))
    .some((scheme) => scheme?.type === 'apiKey' && scheme.in === parameter?.in && scheme.name === parameter.name);
}

export function withValue(request: TestRequest, loc: Loc, value: unknown): TestRequest {
  return replaceAt(request, loc, value) as TestRequest;
}

function textFits(text: string, { parameter, media }: Slot, nested: boolean): boolean {
  if (text === '') return false;
  if (!parameter) return media?.kind === 'text' || !nested || !media?.encoding || !/[,| ]/.test(text);
  const splits = nested && !(parameter.in === 'query' && parameter.explode);
  if (
    splits &&
    (parameter.style === 'spaceDelimited' ? / / : parameter.style === 'label' ? /[,.=]/ : /[,|;=]/).test(text)
  )
    return false;
  if (parameter.in === 'header') return /^[!-~]([ -~]*[!-~])?$/.test(text);
  if (parameter.in === 'cookie') return /^[\w.~:@/!*-]+$/.test(text);
  // Servers and proxies disagree about an encoded slash, and a dot segment leads to another route.
  return parameter.in !== 'path' || !/[/\\%]|^\.{1,2}$/.test(text);
}

/** Whether a server is sure to read back the value that was meant. */
export function travels(slot: Slot, value: unknown): boolean {
  if (!slot.textual) return slot.media?.kind === 'json' || (value !== null && String(value) !== '');
  const { parameter, media } = slot;
  const isForm = (parameter?.media ?? media)?.kind === 'form' || media?.kind === 'multipart';
  const deepest = parameter?.style === 'deepObject' ? 3 : isForm ? 2 : 1;
  const fits = (part: unknown, depth: number): boolean => {
    if (part instanceof Blob) return !parameter;
    if (!Array.isArray(part) && !isFields(part))
      return part !== null && textFits(String(part), slot, depth > (isForm ? 1 : 0));
    const members = Object.values(part);
    // Within a form, an object is written as JSON.
    if (isForm && depth > 0 && isFields(part) && !media?.encoding) return members.length > 0;
    return depth < deepest && members.length > 0 && members.every((member) => fits(member, depth + 1));
  };
  return fits(value, 0);
}

export const valueIn = (request: TestRequest, slot: Slot): unknown => valueAt(request, slot.loc);
