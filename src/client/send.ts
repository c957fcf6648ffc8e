import { getOwn } from '../contract/record.js';
import { encodeRequest, type RequestValues } from './encode.js';
import type { ClientPlan, Route } from './plan.js';
import type { AnyCredentials, Auth, CallOptions, ClientOptions } from './types.js';

export type Call = RequestValues & CallOptions;

type Credential = AnyCredentials[string];
type Places = Record<'headers' | 'query' | 'cookies', Record<string, unknown>>;

/** Those of the first alternative that is wholly given; failing that, what there is, for the server to refuse. */
async function credentialsFor({ security = [] }: Route, auth: Auth<AnyCredentials>): Promise<[string, Credential][]> {
  const known = new Map<string, Credential | undefined>();
  let partial: [string, Credential][] = [];
  for (const names of security) {
    const found: [string, Credential][] = [];
    for (const name of names) {
      const given = getOwn(auth, name);
      if (!known.has(name)) known.set(name, typeof given === 'function' ? await given() : given);
      const credential = known.get(name);
      if (credential !== undefined && credential !== null) found.push([name, credential]);
    }
    if (found.length > 0 && found.length === names.length) return found;
    if (found.length > partial.length) partial = found;
  }
  return partial;
}

function basicToken(credential: Credential): string {
  const text = typeof credential === 'string' ? credential : `${credential.username}:${credential.password}`;
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)));
}

function placeCredentials(schemes: ClientPlan['schemes'], credentials: [string, Credential][]): Places {
  const places: Places = { headers: {}, query: {}, cookies: {} };
  for (const [name, credential] of credentials) {
    const scheme = getOwn(schemes, name);
    if (scheme?.type === 'basic') places.headers.authorization = `Basic ${basicToken(credential)}`;
    if (scheme?.type === 'token') places.headers.authorization = `${scheme.prefix} ${credential}`;
    if (scheme?.type === 'apiKey') {
      const place = scheme.in === 'query' ? scheme.in : (`${scheme.in}s` as const);
      places[place] = { ...places[place], [scheme.name]: credential };
    }
  }
  return places;
}

export async function send(
  route: Route,
  schemes: ClientPlan['schemes'],
  options: ClientOptions,
  call: Call,
): Promise<Response> {
  const places = placeCredentials(schemes, await credentialsFor(route, call.auth ?? options.auth ?? {}));
  const { target, headers, body } = encodeRequest(route, {
    ...call,
    headers: { ...options.headers, ...places.headers, ...call.headers },
    query: { ...places.query, ...call.query },
    cookies: { ...places.cookies, ...call.cookies },
  });
  const url = String(options.baseUrl).replace(/\/$/, '') + target;
  const init: RequestInit = {
    redirect: route.redirect ?? 'follow',
    ...options.init,
    ...call.init,
    method: route.method,
    headers,
    body: body ?? null,
    signal: call.signal ?? null,
    ...(body instanceof ReadableStream && { duplex: 'half' as const }),
  };
  return (options.fetch ?? fetch)(url, init);
}
