import type { Answer, MaybePromise, Middleware, RawRequest } from '../../runtime/exchange.js';
import { HttpError } from '../../runtime/http-error.js';
import { addItem, itemsOf } from './header-list.js';

export interface CorsOptions {
  /** Origins such as `https://shop.example`, `*` for all, or a function that judges each. */
  origins: '*' | readonly string[] | ((origin: string) => MaybePromise<boolean>);
  /** Lets pages send cookies. It cannot go with `*`. Default: false. */
  credentials?: boolean;
  /** Default: any. */
  methods?: readonly string[];
  /** Request headers besides `Accept`, `Accept-Language`, `Content-Language` and `Content-Type`. Default: any. */
  headers?: readonly string[];
  /** Response headers that pages may read, besides the few that browsers always show. */
  exposeHeaders?: readonly string[];
  /** Seconds for which a browser may keep a preflight's answer. Default: 600. */
  maxAge?: number;
}

const ALWAYS_ALLOWED = ['accept', 'accept-language', 'content-language', 'content-type'];
const PREFLIGHT_VARY = 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers';

/**
 * Lets pages on other origins call the API. Put it before any middleware that may refuse a request.
 *
 * @example
 * createApp({ spec, handlers, middleware: [cors({ origins: ['http://localhost:3000'], credentials: true })] });
 */
export function cors(options: CorsOptions): Middleware {
  const { origins, credentials = false, exposeHeaders = [], maxAge = 600 } = options;
  const listed = typeof origins === 'function' ? [] : [origins].flat();
  const open = listed.includes('*');
  if (open && credentials) {
    throw new Error("CORS cannot allow credentials from '*': any site could act as your users. List the origins.");
  }
  const known = new Set(listed.filter((origin) => origin !== '*').map(checkOrigin));
  const admits = typeof origins === 'function' ? origins : (origin: string): boolean => known.has(origin);
  const methods = options.methods?.map((method) => method.toUpperCase());
  const headers = options.headers && [...ALWAYS_ALLOWED, ...options.headers.map((name) => name.toLowerCase())];

  function allow(answer: Answer, origin: string): Answer {
    answer.headers['access-control-allow-origin'] = origin;
    if (credentials) answer.headers['access-control-allow-credentials'] = 'true';
    return answer;
  }

  function preflight(request: RawRequest, origin: string | undefined, method: string): Answer {
    const asked = itemsOf(request.headers['access-control-request-headers']);
    if (origin === undefined) throw refusal('origin');
    if (!permits(methods, method.toUpperCase())) throw refusal('method');
    if (!asked.every((name) => permits(headers, name.toLowerCase()))) throw refusal('headers');
    const granted: Answer['headers'] = {
      vary: PREFLIGHT_VARY,
      'access-control-allow-methods': method,
      'access-control-max-age': String(maxAge),
    };
    if (asked.length > 0) granted['access-control-allow-headers'] = asked.join(', ');
    return allow({ status: 204, headers: granted, body: undefined }, origin);
  }

  return async (request, next) => {
    const { origin, 'access-control-request-method': method } = request.headers;
    const sent = typeof origin === 'string';
    const admitted = open ? '*' : sent && (await admits(origin)) ? origin : undefined;
    if (request.method === 'OPTIONS' && sent && typeof method === 'string') return preflight(request, admitted, method);

    const answer = await next();
    // Also without an Origin, or a cache would hand this answer to a page that needs the headers.
    if (!open) addItem(answer, 'vary', 'Origin');
    if (admitted === undefined) return answer;
    for (const name of exposeHeaders) addItem(answer, 'access-control-expose-headers', name);
    return allow(answer, admitted);
  };
}

function permits(allowed: string[] | undefined, name: string): boolean {
  return allowed === undefined || allowed.includes('*') || allowed.includes(name);
}

function refusal(part: string): HttpError {
  return new HttpError(400, `Disallowed CORS ${part}`, { headers: { vary: PREFLIGHT_VARY } });
}

/** Spells an origin as browsers send it, and refuses one that could never match. */
function checkOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const origin = `${url?.protocol}//${url?.host}`;
  if (url?.host && !text.includes('*') && url.href.replace(/\/$/, '') === origin) return origin;
  throw new Error(
    `The CORS origin '${text}' is not a scheme and a host, such as https://shop.example. For a pattern, pass a function.`,
  );
}
