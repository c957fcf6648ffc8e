import { getOwn, setOwn } from '../contract/record.js';
import { essenceOf, mediaFor } from '../http/media-type.js';
import { hasNoBody, responseFor } from '../http/responses.js';
import { type Conversions, convert } from './convert.js';
import { parseExactJson } from './json.js';
import type { Conversion, HeaderLayout, MediaLayout, Route } from './plan.js';
import { readEvents, readLines } from './streams.js';
import type { Result } from './types.js';

/**
 * An answer that the contract does not allow for, so that no type describes it.
 *
 * @example
 * if (error instanceof UnexpectedResponse && error.status === 502) showMaintenancePage();
 */
export class UnexpectedResponse extends Error {
  override name = 'UnexpectedResponse';
  readonly status: number;
  /** What was wrong with it. */
  readonly part: 'status' | 'headers' | 'contentType' | 'body';
  /** Its body is unread if the fault is in the status or the media type. */
  readonly response: Response;

  constructor(message: string, part: UnexpectedResponse['part'], response: Response, options?: ErrorOptions) {
    super(message, options);
    this.status = response.status;
    this.part = part;
    this.response = response;
  }
}

function parseJson(text: string, conversion: Conversion | undefined, named: Conversions): unknown {
  return conversion ? convert(parseExactJson(text), [conversion], named) : JSON.parse(text);
}

function decodeHeader(text: string, { form, conversion }: HeaderLayout, named: Conversions): unknown {
  if (form === 'json') return parseJson(text, conversion, named);
  const items = text === '' ? [] : text.split(',').map((item) => item.trim());
  const pairs =
    form === 'pairs'
      ? items.flatMap((item, index) => (index % 2 ? [] : [[item, items[index + 1]]]))
      : items.map((item) => item.split(/=(.*)/));
  const value = form === 'list' ? items : form ? Object.fromEntries(pairs) : text;
  return convert(value, [conversion], named, true);
}

async function* decodeItems(
  media: MediaLayout,
  { body }: Response,
  parse: (text: string) => unknown,
): AsyncGenerator<unknown> {
  if (!media.events) {
    for await (const line of readLines(body, media.type.endsWith('json-seq'))) yield parse(line);
    return;
  }
  const { envelope, json, mixed } = media.events;
  const dataOf = (text: string): unknown => {
    try {
      return json || (mixed && !text.startsWith('"')) ? parse(text) : text;
    } catch (error) {
      if (json) throw error;
      return text;
    }
  };
  for await (const event of readEvents(body)) {
    if (event.data !== undefined) yield envelope ? { ...event, data: dataOf(event.data) } : dataOf(event.data);
    else if (envelope) yield event;
  }
}

/** Reads an answer by what the route declares for its status and media type. */
export async function decodeResponse(route: Route, response: Response, named: Conversions): Promise<Result> {
  const { status } = response;
  const unexpected = (part: UnexpectedResponse['part'], what: string, cause?: unknown): UnexpectedResponse =>
    new UnexpectedResponse(
      `${route.method} ${route.path} answered ${status}${what}.`,
      part,
      response,
      cause ? { cause } : {},
    );
  const parsing = <Value>(part: 'headers' | 'body', what: string, parse: () => Value): Value => {
    try {
      return parse();
    } catch (cause) {
      throw unexpected(part, ` with ${what} that is not JSON`, cause);
    }
  };
  const declared = responseFor(route, status);
  if (!declared)
    throw unexpected('status', `, but the contract declares only ${Object.keys(route.responses).join(', ')}`);

  const headers: Record<string, unknown> = {};
  response.headers.forEach((value, name) => {
    setOwn(headers, name, name === 'set-cookie' ? response.headers.getSetCookie() : value);
  });
  for (const layout of declared.headers ?? []) {
    const text = getOwn(headers, layout.name);
    if (typeof text !== 'string') continue;
    setOwn(
      headers,
      layout.name,
      parsing('headers', `a header ${layout.name}`, () => decodeHeader(text, layout, named)),
    );
  }

  // `response` is not enumerable, so that a result prints and compares as plain data.
  const result = (body?: unknown, contentType?: string): Result =>
    Object.defineProperty({ status, body, headers, contentType, response }, 'response', { enumerable: false });
  if (!declared.content || route.method === 'HEAD' || hasNoBody(status)) return result();

  const contentType = essenceOf(response.headers.get('content-type') ?? '');
  const media = mediaFor(declared.content, contentType);
  if (!media) {
    const types = declared.content.map(({ type }) => type).join(', ');
    throw unexpected('contentType', ` with ${contentType || 'no media type'}, but the contract declares only ${types}`);
  }
  const { kind, conversion } = media;
  const parse = (text: string): unknown => parsing('body', 'a body', () => parseJson(text, conversion, named));
  if (kind === 'events' || kind === 'lines') return result(decodeItems(media, response, parse), contentType);
  if (kind === 'json') return result(parse(await response.text()), contentType);
  if (kind === 'text') return result(convert(await response.text(), [conversion], named, true), contentType);
  return result(await response.blob(), contentType);
}
