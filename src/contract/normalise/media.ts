import type { Encoding, Example, Media, MediaKind, NamedSchemas, Schema, Style } from '../model.js';
import { compact, type Node, type Reader } from '../reader.js';
import { isRecord } from '../record.js';
import { readEvents } from './events.js';
import { branchesOf, isStructured, reach } from './schema-graph.js';
import type { SchemaReader } from './schema-reader.js';
import { markUploads } from './uploads.js';

const jsonType = /^[^/]+\/(.+\+)?(x-)?json$|^application\/x-amz-json/;
const linesType = /^application\/((x-)?(nd-?json|jsonl|json-?lines)|(.+\+)?json-seq)$/;
const bytesType = /^(image|audio|video|font)\/|\/(octet-stream|pdf|zip|gzip|x-tar)$/;
const textType = /^text\/|[/+-](xml|yaml|jwt|graphql|javascript|sql|csv|sdp|toml|urlencoded)$/;
const formStyles: Style[] = ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'];

/** The media types in a key or an encoding's `contentType`, without their parameters. */
function typesIn(text: string): string[] {
  const types = text.replace(/"[^"]*"/g, '').split(',');
  return types
    .map((type) => type.replace(/;.*/s, '').trim().toLowerCase())
    .filter((type) => /^[\w!#$&^.+*-]+\/[\w!#$&^.+*-]+$/.test(type));
}

function kindOf(type: string, schema: Schema, named: NamedSchemas): MediaKind {
  const parts = reach(named, schema, branchesOf);
  const structured = isStructured(named, schema);
  const scalars = parts.flatMap((part) => part.type ?? (part.enum ? ['string'] : []));
  const isScalar = !structured && scalars.length > 0;

  if (!structured && parts.some(({ format }) => format === 'binary')) return 'binary';
  if (jsonType.test(type)) return 'json';
  if (type === 'application/x-www-form-urlencoded' && !isScalar) return 'form';
  if (type === 'multipart/form-data' && !isScalar) return 'multipart';
  if (bytesType.test(type)) return 'binary';
  if (type === '*/*' || type === 'application/*') {
    if (!isScalar) return structured ? 'json' : 'binary';
    return scalars.includes('string') ? 'text' : 'json';
  }
  if (structured) return 'custom';
  return type.startsWith('text/') || (isScalar && textType.test(type)) ? 'text' : 'binary';
}

export function readExamples(node: Node, reader: Reader): Example[] | undefined {
  const { findings } = reader;
  const examples: Example[] = 'example' in node ? [findings.derive({ value: node.example }, node, 'example')] : [];
  for (const [name, written] of Object.entries(isRecord(node.examples) ? node.examples : {})) {
    const example = isRecord(written) ? reader.follow(written) : undefined;
    const key = ['dataValue', 'value'].find((candidate) => example && candidate in example);
    if (example && key) examples.push(findings.derive({ name, value: example[key] }, example, key));
  }
  return examples.length > 0 ? examples : undefined;
}

function readEncoding(node: Node, reader: Reader): Encoding {
  const contentTypes = typesIn(reader.text(node, 'contentType') ?? '');
  const encoding: Encoding = contentTypes.length > 0 ? { contentTypes } : {};
  const explode = reader.flag(node, 'explode');
  if (node.style === undefined && explode === undefined) return encoding;
  const known = formStyles.find((style) => style === (node.style ?? 'form'));
  const style = known ?? reader.ignore(node, 'style', `one of ${formStyles.join(', ')}`) ?? 'form';
  return { ...encoding, style, explode: style === 'deepObject' || (explode ?? style === 'form') };
}

/** Reads Media Type Objects. Their kinds depend on other schemas, so `finish` settles them once all have been read. */
export class MediaReader {
  readonly #all: Media[] = [];
  readonly #reader: Reader;
  readonly #schemas: SchemaReader;

  constructor(reader: Reader, schemas: SchemaReader) {
    this.#reader = reader;
    this.#schemas = schemas;
  }

  readContent(holder: Node): Media[] {
    const { findings } = this.#reader;
    const content = this.#reader.object(holder, 'content');
    const found = new Map<string, Media>();
    for (const [key, node] of this.#reader.entries(content, (key) => typesIn(key).length === 0)) {
      for (const type of typesIn(key)) {
        if (!found.has(type)) found.set(type, this.#read(type, node));
        else
          findings.reportKey(
            'ignored-value',
            content ?? holder,
            key,
            `Parameters do not tell media types apart, so only the first ${type} counts. Merge them.`,
          );
      }
    }
    for (const key of Object.keys(content ?? {}).filter((key) => typesIn(key).length === 0 && key !== '$ref')) {
      const message = `"${key}" is not a media type, so it is ignored. Write one such as application/json, with the schema under it.`;
      findings.reportKey(key === 'schema' ? 'bad-structure' : 'ignored-value', content ?? holder, key, message);
    }
    return [...found.values()];
  }

  #read(type: string, node: Node): Media {
    const reader = this.#reader;
    const itemKey = ['itemSchema', 'x-itemSchema'].find((key) => key in node);
    const encodings = reader.entries(isRecord(node.encoding) ? node.encoding : undefined);
    const media = compact<Media>({
      type,
      kind: 'binary',
      schema: this.#schemas.read(node, 'schema'),
      itemSchema: itemKey === undefined ? undefined : this.#schemas.read(node, itemKey),
      encoding:
        encodings.length > 0
          ? Object.fromEntries(encodings.map(([name, each]) => [name, readEncoding(each, reader)]))
          : undefined,
      examples: readExamples(node, reader),
    });
    this.#all.push(media);
    return reader.findings.derive(media, node);
  }

  finish(): void {
    for (const media of this.#all) {
      if (media.type === 'text/event-stream' || linesType.test(media.type)) this.#finishStream(media);
      else {
        delete media.itemSchema;
        media.kind = kindOf(media.type, media.schema, this.#schemas.named);
        if (media.kind === 'multipart') markUploads(media, this.#schemas, this.#reader.findings);
      }
    }
  }

  /** `schema` describes the whole stream as an array, though for lines authors often give it the schema of one. */
  #finishStream(media: Media): void {
    const { named } = this.#schemas;
    const parts = reach(named, media.schema);
    const item = media.itemSchema ?? parts.find(({ items }) => items !== undefined)?.items;
    if (media.type === 'text/event-stream') {
      if (item !== undefined) Object.assign(media, { kind: 'events' }, readEvents(item, this.#schemas));
    } else if (item !== undefined || !parts.some(({ format }) => format === 'binary')) {
      const isOfOne = isStructured(named, media.schema) && !parts.some(({ type }) => type?.includes('array'));
      media.kind = 'lines';
      media.itemSchema = item ?? (isOfOne ? media.schema : true);
    }
  }
}
