import { type CorsOptions, cors } from 'keelson/middleware';
import { expect, it } from 'vitest';
import { serve, text } from '../serve.js';

const origin = 'https://shop.example';
const start = (options: Partial<CorsOptions> = {}) => serve({ middleware: [cors({ origins: [origin], ...options })] });

function corsHeaders({ headers }: Response) {
  const found = [...headers].filter(([name]) => /^(access-control|vary)/.test(name));
  return Object.fromEntries(found.map(([name, value]) => [name.replace('access-control-', ''), value]));
}

function preflight(url: string, from: string, method: string, headers = 'authorization') {
  const asked = { 'access-control-request-method': method, 'access-control-request-headers': headers };
  return fetch(url, { method: 'OPTIONS', headers: { origin: from, ...asked } });
}

it('answers a preflight itself', async () => {
  const { thing } = await start({ credentials: true });
  const response = await preflight(thing, origin, 'PATCH', 'authorization,x-trace');
  expect(response.status).toBe(204);
  expect(corsHeaders(response)).toEqual({
    'allow-origin': origin,
    'allow-credentials': 'true',
    'allow-methods': 'PATCH',
    'allow-headers': 'authorization, x-trace',
    'max-age': '600',
    vary: 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
  });
});

it.each([
  ['origin', 'https://shop.example.other.example', 'GET', 'content-type'],
  ['origin', 'null', 'GET', 'content-type'],
  ['method', origin, 'DELETE', 'content-type'],
  ['headers', origin, 'GET', 'authorization, x-other'],
])('refuses a preflight for its %s', async (part, from, method, headers) => {
  const { thing } = await start({ methods: ['get'], headers: ['Authorization'] });
  const response = await preflight(thing, from, method, headers);
  expect([response.status, await response.json()]).toEqual([400, { detail: `Disallowed CORS ${part}` }]);
  expect(response.headers.has('access-control-allow-origin')).toBe(false);
});

it('leaves an OPTIONS request that is no preflight to the app', async () => {
  expect((await fetch((await start()).thing, { method: 'OPTIONS', headers: { origin } })).status).toBe(405);
});

it('marks errors too', async () => {
  const getThing = () => Promise.reject(new Error('A bug'));
  const middleware = [cors({ origins: [origin], exposeHeaders: ['x-request-id'] })];
  const { url, thing } = await serve({ middleware, handlers: { getThing } });
  for (const [target, status] of [[thing, 500] as const, [`${url}/absent`, 404] as const]) {
    const response = await fetch(target, { headers: { origin } });
    expect(response.status).toBe(status);
    expect(corsHeaders(response)).toEqual({ 'allow-origin': origin, 'expose-headers': 'x-request-id', vary: 'Origin' });
  }
});

it('adds to Vary, and grants nothing, for another origin or none', async () => {
  const handlers = { getThing: () => text('thing', { vary: 'Accept' }) };
  const { thing } = await serve({ middleware: [cors({ origins: [origin], credentials: true })], handlers });
  expect(corsHeaders(await fetch(thing))).toEqual({ vary: 'Accept, Origin' });
  expect(corsHeaders(await fetch(thing, { headers: { origin: 'http://shop.example' } }))).toEqual({
    vary: 'Accept, Origin',
  });
});

it.each([
  ['*' as const, '*'],
  [['https://SHOP.example:443/'], origin],
  [async (asked: string) => asked.endsWith('.example'), origin],
  [async () => false, undefined],
])('takes origins as a star, a list or a function (%#)', async (origins, allowed) => {
  const response = await fetch((await start({ origins })).thing, { headers: { origin } });
  expect(corsHeaders(response)['allow-origin']).toBe(allowed);
});

it('refuses a star with credentials', () => {
  expect(() => cors({ origins: '*', credentials: true })).toThrow("cannot allow credentials from '*'");
  expect(() => cors({ origins: [origin, '*'], credentials: true })).toThrow("cannot allow credentials from '*'");
});

it.each(['localhost:3000', 'https://shop.example/app', 'https://*.example', 'null'])('refuses the origin %s', (bad) => {
  expect(() => cors({ origins: [bad] })).toThrow(`The CORS origin '${bad}' is not a scheme and a host`);
});
