import { HttpError, inject, provide } from 'keelson';
import { expect, it } from 'vitest';
import { start } from '../one-operation.js';

const schemes = {
  bearer: { type: 'http', scheme: 'bearer' },
  basic: { type: 'http', scheme: 'basic' },
  oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://example.com/.well-known/openid-configuration' },
  key: { type: 'apiKey', in: 'query', name: 'key' },
  visit: { type: 'apiKey', in: 'cookie', name: 'visit' },
};
const echo = (credential) => ({ user: credential });
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const secured = (requirements, security, options = {}) =>
  start({
    schemes,
    security,
    operation: { security: requirements },
    handler: ({ auth }) => ({ status: 200, body: auth }),
    ...options,
  });

it('gives each verifier its decoded credential, and the handler each user', async () => {
  const { send } = await secured([{ basic: [], key: [], visit: [] }], { basic: echo, key: echo, visit: echo });
  const headers = { authorization: `basic ${Buffer.from('zoë:a:b').toString('base64')}`, cookie: 'visit=a%3Db' };
  expect((await send('/items?key=a%2Bb', { headers })).body).toEqual({
    basic: { username: 'zoë', password: 'a:b' },
    key: { key: 'a+b' },
    visit: { key: 'a=b' },
  });
});

it.each([[null], [undefined], [true], [{}], [{ user: null }], [{ user: false }], ['ann']])(
  'refuses when a verifier gives %j',
  async (result) => {
    const { send } = await secured([{ bearer: [] }], { bearer: async () => result });
    expect((await send('/items', bearer('t'))).status).toBe(401);
  },
);

it.each(['Bearer', 'Bearer  ', 'Bearert', 'Basic dDp0'])(
  'asks no verifier about the header %j',
  async (authorization) => {
    const { send } = await secured([{ bearer: [] }], { bearer: echo });
    expect((await send('/items', { headers: { authorization } })).status).toBe(401);
  },
);

it('challenges with every scheme that would do', async () => {
  const { send } = await secured([{ oidc: [] }, { basic: [] }], { oidc: echo, basic: echo });
  expect((await send()).headers.get('www-authenticate')).toBe('Bearer, Basic realm="api", charset="UTF-8"');
});

it('takes scopes only as a list, and asks a verifier once for several alternatives', async () => {
  let asked = 0;
  const oidc = ({ token }) => ({ user: ++asked, scopes: token === 'text' ? 'admin read' : token.split('.') });
  const { send } = await secured([{ oidc: ['admin'] }, { oidc: ['read', 'write'] }], { oidc });
  expect((await send('/items', bearer('read.write'))).body).toEqual({ oidc: 1 });
  expect([(await send('/items', bearer('read'))).status, (await send('/items', bearer('text'))).status]).toEqual([
    403, 403,
  ]);
});

it('lets a stranger in where signing in is optional, but not a bad credential', async () => {
  const { send } = await secured([{}, { bearer: [] }], {
    bearer: ({ token }) => (token === 'good' ? { user: 'ann' } : null),
  });
  expect([(await send()).body, (await send('/items', bearer('good'))).body]).toEqual([{}, { bearer: 'ann' }]);
  expect((await send('/items', bearer('bad'))).status).toBe(401);
});

it("keeps a verifier's own refusal, unless another alternative passes", async () => {
  const expired = () =>
    Promise.reject(new HttpError(401, 'Expired', { headers: { 'www-authenticate': 'Bearer error="invalid_token"' } }));
  const { send } = await secured([{ bearer: [] }, { key: [] }], { bearer: expired, key: echo });
  const { body, headers } = await send('/items', bearer('t'));
  expect([body.detail, headers.get('www-authenticate')]).toEqual(['Expired', 'Bearer error="invalid_token"']);
  expect((await send('/items?key=k', bearer('t'))).status).toBe(200);
});

it('is a 500 when a verifier fails, even where signing in is optional', async () => {
  const { send } = await secured([{ bearer: [] }, {}], { bearer: () => Promise.reject(new Error('no database')) });
  expect((await send('/items', bearer('t'))).status).toBe(500);
});

it("shares a verifier's providers with the handler", async () => {
  let made = 0;
  const session = provide({}, () => ++made);
  const handler = inject({ session }, ({ auth }, { session }) => ({ status: 200, body: [auth.bearer, session] }));
  const { send } = await secured(
    [{ bearer: [] }],
    { bearer: inject({ session }, (_, { session }) => ({ user: session })) },
    { handler },
  );
  expect((await send('/items', bearer('t'))).body).toEqual([1, 1]);
});

it('stops the start without a verifier that a handler needs', async () => {
  await expect(secured([{ bearer: [] }, { key: [] }], { bearer: echo })).rejects.toThrow(
    'there is no verifier for key, which main needs',
  );
});
