import { getOwn } from '../contract/record.js';
import { encodeBody } from './encode-body.js';
import type { RequestLayout, WireBody } from './plan.js';
import { joinPairs, pairStyle, presentEntries, simpleStyle, verbatim } from './styles.js';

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

interface EncodedRequest {
  /** The path and the query, without the base path. */
  target: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: WireBody | undefined;
}

type Place = 'path' | 'query' | 'header' | 'cookie';

/** A parameter that the layout does not list is written in its place's default style. */
function encodeParameter({ parameters }: RequestLayout, place: Place, name: string, value: unknown): string {
  const listed = parameters?.find((parameter) => parameter.name === name && parameter.in.startsWith(place));
  if (listed) return listed.write(listed, value);
  if (place === 'header') return simpleStyle({ name }, value, verbatim);
  if (place === 'path') return simpleStyle({ name }, value, encodeURIComponent);
  return joinPairs(pairStyle({ name }, value, encodeURIComponent), place === 'query' ? '&' : '; ');
}

function encodePath(layout: RequestLayout, values: Values | undefined): string {
  const filled = layout.path.replace(/\{([^}]*)\}/g, (_, name: string) => {
    const value = getOwn(values, name);
    const text = value === undefined ? '' : encodeParameter(layout, 'path', name, value);
    if (text === '') throw new TypeError(`The path parameter ${name} of ${layout.path} is missing or empty.`);
    return text;
  });
  // URL parsers resolve a dot segment, encoded or not, and take a leading `//` for a host.
  if (/\/(\.|%2e){1,2}(\/|$)|^\/\//i.test(filled)) {
    throw new TypeError(`The path ${filled} would leave the route ${layout.path}.`);
  }
  return filled;
}

export function encodeRequest(layout: RequestLayout, values: RequestValues): EncodedRequest {
  const encodeAll = (place: Place, record: Values = {}): string[] =>
    presentEntries(record).map(([name, value]) => encodeParameter(layout, place, name, value));

  const headers = Object.fromEntries(
    presentEntries(values.headers ?? {}).map(([key, value]) => {
      const name = key.toLowerCase();
      return [name, encodeParameter(layout, 'header', name, value)];
    }),
  );
  const cookie = [headers.cookie, ...encodeAll('cookie', values.cookies)].filter(Boolean).join('; ');
  if (cookie) headers.cookie = cookie;
  const search = encodeAll('query', values.query).filter(Boolean).join('&');

  const target = encodePath(layout, values.path) + (search && `?${search}`);
  if (values.body === undefined) return { target, headers, body: undefined };
  const wanted = values.contentType ?? headers['content-type'];
  const { contentType, body } = encodeBody(layout.body?.content ?? [], values.body, wanted);
  return { target, headers: { ...headers, 'content-type': contentType }, body };
}
