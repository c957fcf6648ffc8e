import { getOwn } from '../contract/record.js';
import { encodeBody, encodeForm, type WireBody } from './encode-body.js';
import { stringifyJson } from './json.js';
import type { ParameterLayout, RequestLayout } from './plan.js';
import {
  type Escape,
  inlineStyle,
  isObject,
  joinPairs,
  pairStyle,
  presentEntries,
  textOf,
  verbatim,
} from './styles.js';

type Values = Readonly<Record<string, unknown>>;

/** A request's values, as a handler would see them. */
export interface RequestValues {
  path?: Values | undefined;
  query?: Values | undefined;
  headers?: Values | undefined;
  cookies?: Values | undefined;
  body?: unknown;
  contentType?: string | undefined;
}

export interface EncodedRequest {
  /** The path and the query, without the base path. */
  target: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: WireBody | undefined;
}

/** Leaves the reserved characters that mean nothing to a query's own syntax. */
const keepReserved: Escape = (text) => encodeURIComponent(text).replace(/%(2F|3A|3F|40|24|3B|3D)/g, decodeURIComponent);

/** The `cookie` style escapes nothing, so a value could end its cookie and begin another. */
const cookieText: Escape = (text) => {
  if (text.includes(';')) throw new TypeError('A cookie with `style: cookie` cannot hold a semicolon.');
  return text;
};

/** The value itself, or its text for a `content` parameter. */
function contentOf({ media }: ParameterLayout, value: unknown): unknown {
  if (!media) return value;
  if (media.kind === 'form' && isObject(value)) return encodeForm(media, value);
  return media.kind === 'json' ? stringifyJson(value) : textOf(value);
}

function encodePath({ path, parameters = [] }: RequestLayout, values: Values | undefined): string {
  const fill = (piece: string, index: number): string => {
    if (index % 2 === 0) return piece.replace(/[?#\\]/g, encodeURIComponent);
    const value = getOwn(values, piece);
    const parameter = parameters.find(({ name, in: place }) => place === 'path' && name === piece);
    const layout = parameter ?? { name: piece, in: 'path' };
    const isGiven = value !== undefined && value !== null;
    const text = isGiven ? inlineStyle(layout, contentOf(layout, value), encodeURIComponent) : '';
    if (text === '') throw new TypeError(`The path parameter ${piece} of ${path} is missing or empty.`);
    return layout.catchAll ? text.replaceAll('%2F', '/') : text;
  };
  const filled = path
    .split(/\{([^}]*)\}/)
    .map(fill)
    .join('');
  // URL parsers resolve such a segment, encoded or not, so it would reach another route.
  if (/\/(\.|%2e){1,2}(\/|$)/i.test(filled)) {
    throw new TypeError(`A path parameter of ${path} makes the segment "." or "..", which no URL can carry.`);
  }
  return filled;
}

function encodeInQuery(parameter: ParameterLayout, value: unknown): string {
  const content = contentOf(parameter, value);
  if (parameter.in !== 'querystring') {
    return joinPairs(pairStyle(parameter, content, parameter.allowReserved ? keepReserved : encodeURIComponent), '&');
  }
  return parameter.media?.kind === 'form' ? String(content) : encodeURIComponent(textOf(content));
}

function encodeCookie(parameter: ParameterLayout, value: unknown): string {
  const encode = parameter.style === 'cookie' ? cookieText : encodeURIComponent;
  return joinPairs(pairStyle(parameter, contentOf(parameter, value), encode), '; ');
}

function encodeHeader(parameter: ParameterLayout, value: unknown): string {
  const text = inlineStyle(parameter, contentOf(parameter, value), verbatim);
  // A header holds only Latin-1, and JSON has its own way to say the rest.
  const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return parameter.media?.kind === 'json' ? text.replace(/[^ -~]/g, asEscape) : text;
}

/** Writes a request. A value that the operation does not declare is written in its location's default style. */
export function encodeRequest(layout: RequestLayout, values: RequestValues): EncodedRequest {
  const given = (place: 'query' | 'header' | 'cookie', record: Values = {}): [ParameterLayout, unknown][] =>
    presentEntries(record).map(([key, value]) => {
      const name = place === 'header' ? key.toLowerCase() : key;
      const declared = layout.parameters?.find(
        (parameter) => parameter.name === name && parameter.in.startsWith(place),
      );
      return [declared ?? { name, in: place }, value];
    });

  const query = given('query', values.query).map((entry) => encodeInQuery(...entry));
  const search = query.filter(Boolean).join('&');
  const headers = Object.fromEntries(
    given('header', values.headers).map(([parameter, value]) => [parameter.name, encodeHeader(parameter, value)]),
  );
  const cookies = given('cookie', values.cookies).map((entry) => encodeCookie(...entry));
  const cookie = [headers.cookie, ...cookies].filter(Boolean).join('; ');
  if (cookie) headers.cookie = cookie;

  const target = encodePath(layout, values.path) + (search && `?${search}`);
  if (values.body === undefined) return { target, headers, body: undefined };
  const wanted = values.contentType ?? headers['content-type'];
  const { contentType, body } = encodeBody(layout.body?.content ?? [], values.body, wanted);
  return { target, headers: { ...headers, 'content-type': contentType }, body };
}
