import { getOwn } from '../contract/record.js';
import { essenceOf, mediaFor } from '../http/media-type.js';
import { hasNoBody, responseFor } from '../http/responses.js';
import type { Conversions, Route, TextLayout } from './plan.js';
import { convertScalar } from './scalars.js';
import type { Result } from './types.js';

/**
 * An answer that the contract does not allow for, so that no type describes it.
 *
 * @example
 * if (error instanceof UnexpectedResponse && error.status === 502) showMaintenancePage();
 */
export class UnexpectedResponse extends Error {
  override name = 'UnexpectedResponse';
  declare readonly status: number;
  /** What was wrong with it. */
  declare readonly part: 'status' | 'headers' | 'contentType' | 'body';
  /** Its body is unread if the fault is in the status or the media type. */
  declare readonly response: Response;

  constructor(message: string, part: UnexpectedResponse['part'], response: Response) {
    super(message);
    this.status = response.status;
    this.part = part;
    this.response = response;
  }
}

/** Reads an answer by what the route declares for its status and media type. */
export async function decodeResponse(route: Route, response: Response, named: Conversions): Promise<Result> {
  const { status } = response;
  const unexpected = (part: UnexpectedResponse['part'], what: string): UnexpectedResponse =>
    new UnexpectedResponse(`${route.method} ${route.path} answered ${status}${what}.`, part, response);
  const parse = (text: string, layout: TextLayout, part: 'headers' | 'body', isJson?: boolean): unknown => {
    try {
      if (layout.parse) return layout.parse(text, layout, named);
      return isJson ? JSON.parse(text) : convertScalar(text, layout.to);
    } catch {
      throw unexpected(part, ` with broken JSON in its ${part}`);
    }
  };
  const declared = responseFor(route, status);
  if (!declared)
    throw unexpected('status', `, but the contract declares only ${Object.keys(route.responses).join(', ')}`);

  const entries: [string, unknown][] = [];
  response.headers.forEach((text, name) => {
    const layout = getOwn(declared.headers, name) ?? {};
    entries.push([name, name === 'set-cookie' ? response.headers.getSetCookie() : parse(text, layout, 'headers')]);
  });
  const headers = Object.fromEntries(entries);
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
  const parseBody = (text: string): unknown => parse(text, media, 'body', media.kind !== 'text');
  if (media.read) return result(media.read(media, response, parseBody), contentType);
  const isText = media.kind === 'json' || media.kind === 'text';
  return result(isText ? parseBody(await response.text()) : await response.blob(), contentType);
}
