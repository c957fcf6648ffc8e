import { randomUUID } from 'node:crypto';
import type { Middleware } from '../../runtime/exchange.js';

export interface RequestIdOptions {
  /** Default: `x-request-id`. */
  header?: string;
  /** Whether to keep an incoming id of 1 to 128 letters, digits and `-_.:=+/`. Default: true. */
  trustIncoming?: boolean;
  /** Default: a random UUID. */
  generate?: () => string;
}

const WELL_FORMED = /^[\w.:=+/-]{1,128}$/;

/**
 * Gives each request an id: as `raw.id`, in Keelson's log lines, and in a response header.
 *
 * @example
 * createApp({ spec, handlers, middleware: [requestId(), accessLog()] });
 */
export function requestId(options: RequestIdOptions = {}): Middleware {
  const { trustIncoming = true, generate = randomUUID } = options;
  const header = options.header?.toLowerCase() ?? 'x-request-id';
  return async (request, next) => {
    const incoming = request.headers[header];
    const id = trustIncoming && typeof incoming === 'string' && WELL_FORMED.test(incoming) ? incoming : generate();
    request.id = id;
    const answer = await next();
    answer.headers[header] = id;
    return answer;
  };
}
