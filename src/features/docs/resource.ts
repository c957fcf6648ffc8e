import { createHash } from 'node:crypto';
import type { Answer, RawRequest } from '../../runtime/exchange.js';
import { itemsOf } from '../middleware/header-list.js';

export interface Resource {
  headers: Record<string, string> & { etag: string };
  body: string | Uint8Array;
}

export function resource(type: string, body: string | Uint8Array, headers?: Record<string, string>): Resource {
  const etag = `"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"`;
  return {
    body,
    headers: {
      'content-type': type,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-cache',
      ...headers,
      etag,
    },
  };
}

export function answerWith({ headers, body }: Resource, request: RawRequest): Answer {
  const known = itemsOf(request.headers['if-none-match']).some((tag) => tag.replace(/^W\//, '') === headers.etag);
  return { status: known ? 304 : 200, headers: { ...headers }, body: known ? undefined : body };
}
