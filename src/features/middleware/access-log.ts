import type { Middleware, RawRequest } from '../../runtime/exchange.js';
import { observe, targetOf } from './observe.js';

export interface AccessLogOptions {
  /** Query parameters whose values may be logged. All others are redacted, because any may be an API key. */
  query?: readonly string[];
  /** Request headers to log. `Authorization`, `Proxy-Authorization` and `Cookie` stay redacted. Default: none. */
  headers?: readonly string[];
  /** Leaves a request out. It is asked at the end, when `request.operation` is known. */
  skip?: (request: RawRequest, status: number) => boolean;
}

const REDACTED = '[redacted]';
const CREDENTIAL_HEADERS = new Set(['authorization', 'proxy-authorization', 'cookie']);

/**
 * Logs a line for each request when its response has ended, through the app's logger.
 *
 * @example
 * accessLog({ query: ['skip', 'limit'], skip: ({ operation }) => operation?.id === 'getHealth' });
 */
export function accessLog(options: AccessLogOptions = {}): Middleware {
  const shown = new Set(options.query);
  const headers = options.headers?.map((name) => name.toLowerCase());
  return (request, next) =>
    observe(request, next, ({ status, durationMs }) => {
      if (options.skip?.(request, status)) return;
      const fields = {
        requestId: request.id,
        method: request.method,
        url: redactedUrl(request, shown),
        operationId: request.operation?.id,
        status,
        durationMs: Math.round(durationMs * 100) / 100,
        ip: request.ip,
        headers: headers && redactedHeaders(request, headers),
      };
      request.log.info(fields, 'request');
    });
}

function redactedUrl(request: RawRequest, shown: Set<string>): string {
  const [path, query] = targetOf(request);
  if (!query) return path;
  const pairs = query.split('&').map((pair) => {
    const [name = '', value] = pair.split('=', 2);
    if (shown.has(name)) return pair;
    // Without a value, the name itself may be a token, or one with base64 padding.
    return value ? `${name}=${REDACTED}` : REDACTED;
  });
  return `${path}?${pairs.join('&')}`;
}

function redactedHeaders({ headers }: RawRequest, names: string[]): object {
  const sent = names.filter((name) => Object.hasOwn(headers, name));
  return Object.fromEntries(sent.map((name) => [name, CREDENTIAL_HEADERS.has(name) ? REDACTED : headers[name]]));
}
