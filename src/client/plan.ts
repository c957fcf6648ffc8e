/**
 * What a client needs to know of a contract. `keelson gen` stores it in users' projects, so later releases must read
 * it: add optional fields only. Its names are the model's, so that the model's own operations can be encoded too.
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
}

export interface RequestLayout {
  path: string;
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
}

export interface MediaLayout {
  type: string;
  kind: MediaKind;
  encoding?: Record<string, Encoding>;
  /** Without `json`, data is read as JSON only if `mixed` is set, and only where it parses. */
  events?: { envelope: boolean; json: boolean; mixed?: boolean };
  conversion?: Conversion;
}

export interface ResponseLayout {
  /** Those that are not plain text. */
  headers?: HeaderLayout[];
  content?: MediaLayout[];
}

export interface HeaderLayout {
  name: string;
  /** `pairs` is `a,1,b,2`, and `assignments` is `a=1,b=2`. */
  form?: 'list' | 'pairs' | 'assignments' | 'json';
  conversion?: Conversion;
}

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
