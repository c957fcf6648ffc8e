import { invalid } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { bodyOf, newUser, PASSWORD, tally, times } from './rig/counter.js';
import { openShop, sharedShop } from './rig/shop.js';

const shop = sharedShop();
const register = (fields: object) => shop.anyone.register({ body: newUser(fields) });
const login = (username: string, password: string) => shop.anyone.login({ body: { username, password } });

describe('registering', () => {
  it('makes a customer with a lower-case email, whatever role is asked for', async () => {
    const user = await bodyOf(201, register({ email: 'Ada@Example.COM', username: 'Ada', role: 'admin' }));
    expect(user).toMatchObject({
      email: 'ada@example.com',
      username: 'Ada',
      full_name: null,
      role: 'customer',
      is_active: true,
    });
    expect(Object.keys(user).sort()).toEqual([
      'created_at',
      'email',
      'full_name',
      'id',
      'is_active',
      'role',
      'tasks',
      'username',
    ]);
  });

  it('stores the password as an Argon2id hash', async () => {
    const { id } = await bodyOf(201, register({}));
    const row = await shop.db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
    expect(row.password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  });

  it('refuses a taken email or username, in any case', async () => {
    await bodyOf(201, register({ email: 'grace@example.com', username: 'grace' }));
    expect(await bodyOf(400, register({ email: 'GRACE@example.com' }))).toEqual({ detail: 'That email is taken' });
    expect(await bodyOf(400, register({ username: 'GRACE' }))).toEqual({ detail: 'That username is taken' });
  });

  it('makes one user of simultaneous sign-ups with one name', async () => {
    expect(tally(await times(10, () => register({ username: 'contested' })))).toEqual({ 201: 1, 400: 9 });
  });

  it.each([
    ['alllower1', 'an upper-case letter'],
    ['ALLUPPER1', 'a lower-case letter'],
    ['lowerandnothing', 'an upper-case letter and a digit'],
  ])('refuses the password %s without repeating it', async (password, need) => {
    const { detail } = await bodyOf(422, register({ password }));
    expect(detail).toEqual([
      { type: 'value_error', loc: ['body', 'password'], msg: expect.stringContaining(`must have ${need}`) },
    ]);
  });

  it("lists a weak password in the same 422 as the schema's faults", async () => {
    const { detail } = await bodyOf(422, register({ email: 'nobody', username: 'a b', password: 'weakweak' }));
    expect(detail.map(({ loc }) => loc[1]).sort()).toEqual(['email', 'password', 'username']);
  });
});

describe('signing in', () => {
  it('gives a token for 30 minutes, for the name in any case', async () => {
    await register({ username: 'Edsger', full_name: 'E. W.' });
    const token = await bodyOf(200, login('eDSGER', PASSWORD));
    expect(token).toMatchObject({ token_type: 'bearer', expires_in: 1800 });
    const { exp, iat } = JSON.parse(Buffer.from(token.access_token.split('.')[1], 'base64url').toString());
    expect(exp - iat).toBe(1800);
    expect(await bodyOf(200, shop.clientFor(token.access_token).getMe())).toMatchObject({ full_name: 'E. W.' });
  });

  it.each(['admin', 'stranger', 'nul\0', "' or 1=1 --", '名'])(
    'gives the same 401 for a wrong login as %j',
    async (name) => {
      expect(await login(name, 'Wrong1234')).toMatchObject({
        status: 401,
        body: { detail: 'Wrong username or password' },
        headers: { 'www-authenticate': 'Bearer' },
      });
    },
  );

  it('accepts a password however its accents are composed', async () => {
    const { username } = await bodyOf(201, register({ password: 'Caf\u00e9-1234' }));
    await bodyOf(200, login(username, 'Cafe\u0301-1234'));
  });

  it('tells an inactive user so only after the right password', async () => {
    const { id, username } = await bodyOf(201, register({}));
    await bodyOf(200, shop.admin.updateUser({ path: { user_id: id }, body: { is_active: false } }));
    await bodyOf(401, login(username, 'Wrong1234'));
    await bodyOf(400, login(username, PASSWORD));
  });

  it('refuses another grant type', async () => {
    await bodyOf(
      422,
      shop.anyone.login({ body: { username: 'admin', password: 'x', grant_type: invalid('implicit') } }),
    );
  });
});

describe('the limit on failed logins', () => {
  it('lets five simultaneous guesses through, and then not even the right password', async () => {
    const { username } = await bodyOf(201, register({}));
    expect(tally(await times(30, (index) => login(username, `Guess${index}`)))).toEqual({ 401: 5, 429: 25 });
    const { status, headers } = await login(username.toUpperCase(), PASSWORD);
    expect(status).toBe(429);
    expect(headers['retry-after']).toSatisfy((seconds: number) => seconds >= 1 && seconds <= 60);
  });

  it('does not count logins that succeed, even at the same time', async () => {
    const { username } = await bodyOf(201, register({}));
    expect(tally(await times(8, () => login(username, PASSWORD)))).toEqual({ 200: 8 });
  });

  it('is shared between instances', async () => {
    const other = await openShop(shop.env);
    await times(5, () => login('shared', 'Wrong1234'));
    await bodyOf(429, other.anyone.login({ body: { username: 'shared', password: 'Wrong1234' } }));
  });

  it('does not let a stranger lock a user out', async () => {
    const { app, anyone } = await openShop({ ...shop.env, TRUSTED_PROXIES: 'loopback' });
    const { url } = await app.listen({ port: 0 });
    const { username } = await bodyOf(201, anyone.register({ body: newUser() }));
    const loginFrom = (address: string, password: string) =>
      fetch(`${url}/auth/login`, {
        method: 'POST',
        headers: { 'x-forwarded-for': address },
        body: new URLSearchParams({ username, password }),
      });

    expect(tally(await times(6, () => loginFrom('192.0.2.1', 'Wrong1234')))).toEqual({ 401: 5, 429: 1 });
    expect((await loginFrom('192.0.2.2', PASSWORD)).status).toBe(200);
  });
});
