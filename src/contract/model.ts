/**
 * The one model that every version of OpenAPI is turned into. It is plain JSON, because `keelson gen` stores it in
 * users' projects: a change that an older stored model would not survive needs a new `Contract.format`.
 *
 * Records are keyed by text from the document, so any key, `__proto__` included, may be an own property.
 */
export interface Model {
  title: string;
  version: string;
  /** From the first server, with its variables at their defaults: `''` or `/api/v2`. */
  basePath: string;
  /** `x-bigint: true` at the document's root: `int64` values are `bigint`s. */
  bigint: boolean;
  operations: Operation[];
  /** Requests that the API sends: webhooks and callbacks. Their `path` is the name or expression they stand under. */
  webhooks: Operation[];
  /** The components, and every other schema that a `$ref` points at. */
  schemas: NamedSchemas;
  securitySchemes: Record<string, SecurityScheme>;
}

export type NamedSchemas = Record<string, Schema>;

export interface Operation {
  /** As written in the document, or made from the method and the path. Unique. */
  id: string;
  /** In upper case. */
  method: string;
  /** The template, without the base path. */
  path: string;
  summary?: string;
  description?: string;
  deprecated?: boolean;
  tags: string[];
  /** The path's and the operation's, merged. */
  parameters: Parameter[];
  body?: RequestBody;
  /** By `200`, `4XX` or `default`. */
  responses: Record<string, Response>;
  /** Alternatives, with the document's default applied. Empty for an open operation. */
  security: Requirement[];
  /** `x-limits`. */
  limits?: Partial<Limits>;
  /** `x-websocket`. Such an operation always has a `101` response. */
  websocket?: WebSocketMessages;
  /**
   * The id of the operation that gets this one's requests, where the document tells the two apart only by a `?query`
   * or `#fragment` after the path. `path` then ends in a fragment, so that no two operations have the same route.
   */
  shadowedBy?: string;
}

/** Scopes by scheme name. All of its schemes must pass, so an empty one always does. */
export type Requirement = Record<string, string[]>;

export type Location = 'path' | 'query' | 'querystring' | 'header' | 'cookie';

export type Style =
  'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'deepObject' | 'cookie';

export interface Parameter {
  /** In lower case for a header. */
  name: string;
  in: Location;
  required: boolean;
  style: Style;
  explode: boolean;
  /** For a `content` parameter, the schema of its one media type. */
  schema: Schema;
  /** Set for a `content` parameter, whose text is read by media type instead of by style. */
  media?: Media;
  allowReserved?: boolean;
  /** `x-catch-all`. */
  catchAll?: boolean;
  description?: string;
  deprecated?: boolean;
  examples?: Example[];
}

export interface RequestBody {
  required: boolean;
  description?: string;
  /** Never empty. */
  content: Media[];
}

export interface Response {
  description?: string;
  /** Without `content-type`. */
  headers: Parameter[];
  /** Empty for a response without a body. */
  content: Media[];
  links?: Link[];
}

/**
 * How a body is read and written, which also fixes what a handler sees:
 *
 * - `json`: JSON, `+json`, and a wildcard whose schema is structured. The value.
 * - `form`, `multipart`: an object, with a `File` wherever the schema has `format: binary`.
 * - `text`: a string, or a scalar converted from it.
 * - `binary`: a `File` in a request; bytes, a `Blob`, text or a stream in a reply. The schema is not applied.
 * - `events`, `lines`: server-sent events and JSON Lines (or a JSON sequence) with an `itemSchema`. An async iterable
 *   of items. Without an item schema, events are `binary` and lines have the item schema `true`.
 * - `custom`: any other media type with a structured schema, such as XML. It needs a codec from the app.
 */
export type MediaKind = 'json' | 'form' | 'multipart' | 'text' | 'binary' | 'events' | 'lines' | 'custom';

export interface Media {
  /** In lower case, without parameters. May be a range, such as `image/*`. */
  type: string;
  kind: MediaKind;
  schema: Schema;
  /** For `events` and `lines`. An event's `data` is described as its parsed value, never as a string of JSON. */
  itemSchema?: Schema;
  events?: EventLayout;
  /** By property name. */
  encoding?: Record<string, Encoding>;
  examples?: Example[];
}

export interface EventLayout {
  /** Whether an item is a whole event (`data`, `event`, `id`, `retry`) or its data alone. */
  envelope: boolean;
  /** Whether all data is JSON. If not, a string travels as it is, and only other values as JSON. */
  json: boolean;
}

/** `style` and `explode` are both set where the document gives either. */
export interface Encoding {
  /** The media types or ranges that the part may have, in lower case. */
  contentTypes?: string[];
  style?: Style;
  explode?: boolean;
}

export interface Example {
  name?: string;
  value: unknown;
}

export interface Link {
  /** The target's `Operation.id`. */
  operationId: string;
  /** Constants or runtime expressions, by parameter name. */
  parameters: Record<string, unknown>;
  requestBody?: unknown;
}

/** JSON messages, named from the server's side. */
export interface WebSocketMessages {
  receive: Schema;
  send: Schema;
}

export type SecurityScheme = { description?: string } & (
  | { type: 'basic' }
  /** A token in `Authorization`, after `prefix`: `Bearer` for bearer, OAuth2 and OpenID Connect. */
  | { type: 'token'; prefix: string; scopes?: string[] }
  /** `name` is in lower case for a header. */
  | { type: 'apiKey'; in: 'header' | 'query' | 'cookie'; name: string }
  | { type: 'mutualTLS' }
);

/** What one request may cost. */
export interface Limits {
  /** Bytes in a JSON, form or text body, and in the fields of a multipart one. Default: 4 MiB. */
  bodyBytes: number;
  /** Bytes in a multipart or binary body. Default: 100 MiB. */
  uploadBytes: number;
  /** Levels of nesting. Default: 128. */
  depth: number;
  /** Parts of a multipart body, and parameters of a query or form. Default: 1,000. */
  parts: number;
  /** Faults listed in one answer. Default: 100. */
  errors: number;
  /** Milliseconds that a request may stall while it is being received. Default: 30,000. */
  stallMs: number;
  /** Bytes in one WebSocket message. Default: 1 MiB. */
  messageBytes: number;
}

export type TypeName = 'null' | 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object';

export type Schema = boolean | SchemaObject;

/**
 * JSON Schema 2020-12, with only the keywords below, each of the right type. No chain of `$ref`, `allOf`, `anyOf`,
 * `oneOf`, `not`, `if`, `then`, `else` and `dependentSchemas` leads back to where it began.
 */
export interface SchemaObject {
  /** A key of `Model.schemas`, not a pointer. Siblings apply too. */
  $ref?: string;
  type?: TypeName[];
  enum?: unknown[];
  const?: unknown;

  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
  /** Always beside a `oneOf`, whose choice it makes. One on a parent has been rewritten to this form. */
  discriminator?: Discriminator;

  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;

  minLength?: number;
  maxLength?: number;
  /** `compilePattern` accepts it. */
  pattern?: string;
  /** `binary`, on a string, marks a file, however the document spelt that. */
  format?: string;
  contentEncoding?: string;
  contentMediaType?: string;

  prefixItems?: Schema[];
  items?: Schema;
  unevaluatedItems?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;

  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  propertyNames?: Schema;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Schema>;
  minProperties?: number;
  maxProperties?: number;

  readOnly?: boolean;
  writeOnly?: boolean;
  default?: unknown;
  examples?: unknown[];
  title?: string;
  description?: string;
  deprecated?: boolean;
}

/** An object is judged by the one branch that its tag names. Any other value is judged by the plain `oneOf`. */
export interface Discriminator {
  propertyName: string;
  /** Every tag, implicit ones included, with the index of its branch in `oneOf`. */
  mapping: Record<string, number>;
  /** The branch for a missing or unknown tag. */
  fallback?: number;
}
