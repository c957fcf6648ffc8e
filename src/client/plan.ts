/**
 * What a client needs to know of a contract. `keelson gen` stores it in users' projects, so later releases must read
 * it: add optional fields only. It names the functions of `extras/` that it needs, so that a bundle holds no others.
 */
import type { Encoding, Location, MediaKind, SecurityScheme, Style } from '../contract/model.js';

/** The table that a generated client is built from. Its fields are Keelson's own. */
export interface ClientPlan {
  /** By operationId. */
  routes: Record<string, Route>;
  schemes?: Record<string, SecurityScheme>;
  /** By schema name. */
  conversions?: Record<string, Conversion>;
}

export interface Route extends RequestLayout {
  method: string;
  /** By `200`, `4XX` or `default`. */
  responses: Record<string, ResponseLayout>;
  /** Alternatives, each with the schemes that it needs. */
  security?: string[][];
  redirect?: 'manual';
}

export interface RequestLayout {
  path: string;
  /** Those that are not in their place's default style. */
  parameters?: ParameterLayout[];
  body?: { content: MediaLayout[] };
}

export interface ParameterLayout {
  name: string;
  in: Location;
  /** Default: `form` in a query or a cookie, else `simple`. */
  style?: Style;
  /** Default: whether the style is `form`. */
  explode?: boolean;
  media?: MediaLayout;
  allowReserved?: boolean;
  catchAll?: boolean;
  write: (parameter: ParameterLayout, value: unknown) => string;
}

export type WireBody = string | Blob | ReadableStream<Uint8Array>;

export interface EncodedBody {
  contentType: string;
  body: WireBody;
}

export interface MediaLayout extends TextLayout {
  type: string;
  kind: MediaKind;
  encoding?: Record<string, Encoding>;
  /** Without `json`, data is read as JSON only if `mixed` is set, and only where it parses. */
  events?: { envelope: boolean; json: boolean; mixed?: boolean };
  /** Gives `undefined` for a value of the wrong shape, which is then sent as text. */
  write?: (media: MediaLayout, value: unknown, contentType: string) => EncodedBody | undefined;
  read?: (media: MediaLayout, response: Response, parse: (text: string) => unknown) => unknown;
}

export interface ResponseLayout {
  /** Those that are not plain text, by name. */
  headers?: Record<string, TextLayout>;
  content?: MediaLayout[];
}

/** How the text of a header, a body or an item becomes a value. */
export interface TextLayout {
  /** For a scalar. */
  to?: Conversion['to'];
  /** For all else, with `form` and `conversion`. */
  parse?: (text: string, layout: TextLayout, named: Conversions) => unknown;
  /** `pairs` is `a,1,b,2`, and `assignments` is `a=1,b=2`. Default: JSON. */
  form?: 'list' | 'pairs' | 'assignments';
  conversion?: Conversion;
}

export type Conversions = ClientPlan['conversions'];

/** Where in a value the wire's type is not the schema's. It mirrors the schema, without what needs no change. */
export interface Conversion {
  to?: 'number' | 'boolean' | 'bigint';
  /** A key of `ClientPlan.conversions`. */
  ref?: string;
  all?: Conversion[];
  /** Applies only to an object whose property has one of these values. */
  when?: { property: string; values: unknown[] };
  prefixItems?: Conversion[];
  items?: Conversion;
  properties?: Record<string, Conversion>;
  others?: Conversion;
}
